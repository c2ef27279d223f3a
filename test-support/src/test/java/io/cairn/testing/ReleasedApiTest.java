package io.cairn.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;

class ReleasedApiTest {
  private static final Set<String> RELEASED = Set.of("load", "load requires FILE");

  @Test
  void newOffersAndFewerDemandsBreakNothing() {
    assertThat(ReleasedApi.broken(RELEASED, Set.of("load", "upgrade", "upgrade requires INDEX")))
        .isEmpty();
  }

  @Test
  void aLostOfferBreaks() {
    assertThat(ReleasedApi.broken(RELEASED, Set.of())).containsExactly("no longer true: load");
  }

  @Test
  void aNewDemandOfAReleasedOfferBreaks() {
    assertThat(ReleasedApi.broken(RELEASED, Set.of("load", "load requires --base")))
        .containsExactly("newly demanded: load requires --base");
  }
}
