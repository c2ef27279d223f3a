package io.cairn.reasoner;

import io.cairn.testing.PackageRules;

/** States which way the packages of the ontology compiler depend on each other. */
class LayersTest extends PackageRules {}
