package io.cairn.spark;

import io.cairn.testing.PackageRules;

/** States which way the packages of the sharded index depend on each other. */
class LayersTest extends PackageRules {}
