package io.liverecord;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.Contents;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AttributesTest {
    @Test
    void aListedSetHasOnlyWhatWasAdded() {
        assertThat(membersOf(Attributes.of("a", "b").without("a").and("c"))).containsExactly("b", "c");
        assertThat(membersOf(Attributes.none())).isEmpty();
    }

    @Test
    void anOpenSetHasAllThatWasNotRemoved() {
        assertThat(membersOf(Attributes.allBut("a", "b").and("a").without("c"))).containsExactly("a", "d");
    }

    @Test
    void aNameThatChangedNothingIsStillCheckedForTypos() {
        assertThat(Contents.mentionedIn(Attributes.of("a").without("secert"))).containsExactly("a", "secert");
    }

    private static Stream<String> membersOf(Attributes set) {
        return Stream.of("a", "b", "c", "d").filter(set::contains);
    }
}
