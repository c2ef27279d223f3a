package io.cairn.updater;

import io.cairn.testing.PackageRules;

/** States which way the packages of the updater depend on each other. */
class LayersTest extends PackageRules {
  LayersTest() {
    super(SyncReport.class);
  }
}
