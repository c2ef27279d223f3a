package io.cairn.bench.internal;

import io.cairn.testing.PackageRules;

/** States which way the packages of the benchmarks depend on each other. */
class LayersTest extends PackageRules {}
