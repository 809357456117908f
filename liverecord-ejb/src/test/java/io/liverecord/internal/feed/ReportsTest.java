package io.liverecord.internal.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.LiveRecord;
import io.liverecord.ReportsTo;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.feed.Planner.BoardChannel;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.policy.Policies;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ReportsTest {
    @Entity(name = "Quiet")
    @ReportsTo(stream = "quiet")
    public static class Quiet {
        @Id
        long id;

        @ManyToOne
        Quiet parent;
    }

    @Entity(name = "Wrong")
    @LiveRecord
    @ReportsTo
    @ReportsTo(stream = "all", via = "quiet")
    @ReportsTo(channel = String.class)
    @ReportsTo(channel = BoardChannel.class, via = "quite")
    @ReportsTo(channel = BoardChannel.class, via = "quiet.parent")
    public static class Wrong {
        @Id
        long id;

        @ManyToOne
        Quiet quiet;
    }

    public static class Place implements Serializable {
        private static final long serialVersionUID = 1L;

        String aisle;
        int tier;

        @Override
        public boolean equals(Object other) {
            return other instanceof Place that && aisle.equals(that.aisle) && tier == that.tier;
        }

        @Override
        public int hashCode() {
            return Objects.hash(aisle, tier);
        }
    }

    @Entity(name = "Rack")
    @IdClass(Place.class)
    @LiveRecord(visible = "name")
    @ReportsTo(channel = BoardChannel.class)
    public static class Rack {
        @Id
        String aisle;

        @Id
        int tier;

        String name;
    }

    @Entity(name = "Crate")
    @LiveRecord(visible = "name")
    @ReportsTo(channel = BoardChannel.class, via = "homeRack")
    @ReportsTo(channel = BoardChannel.class, via = "spareRacks")
    public static class Crate {
        @Id
        long id;

        String name;

        @ManyToOne
        Rack homeRack;

        @ManyToMany
        List<Rack> spareRacks = new ArrayList<>();
    }

    @Test
    void everyMistakeIsNamedWithItsFix() {
        Settings settings = Settings.defaults();
        Models models = Models.ofAnnotated(List.of(Quiet.class, Wrong.class), settings);
        Catalog catalog = new Catalog(settings, models, Policies.of(models, List.of()), Set.of());
        assertThatThrownBy(() -> new Reports(catalog))
                .hasMessageContainingAll(
                        "Quiet has nothing to report. Add @LiveRecord",
                        "Wrong must have either a channel or a stream",
                        "Remove via",
                        "java.lang.String, which is not a channel",
                        "has no association \"quite\"",
                        "goes through Quiet, whose changes are not captured");
    }

    @Test
    void aStreamMayHaveACompositeIdAndBeReachedInSeveralWays() {
        try (TestLog log =
                TestLog.on(Stack.HIBERNATE_H2, Rack.class, Crate.class).open()) {
            Rack rack = new Rack();
            rack.aisle = "a,b";
            log.persist(rack);
            TestEngine engine = new TestEngine(log);
            Models models = log.catalog().models();
            List<String> messages = new ArrayList<>();
            new ModelFeeds(engine.engine(), engine.signals(), Settings.defaults(), System::nanoTime)
                    .open(
                            new Reports(log.catalog())
                                    .of("BoardChannel", models.ofEntity(rack).keyOf(rack)),
                            engine.viewer(null),
                            true,
                            new ModelFeed.Listener() {
                                @Override
                                public void message(String json) {
                                    messages.add(json);
                                }

                                @Override
                                public void failed(Refusal reason) {
                                    messages.add(reason.getMessage());
                                }
                            });
            engine.settle();
            log.write(manager -> {
                Rack same = manager.merge(rack);
                for (int id = 1; id <= 3; id++) {
                    Crate crate = new Crate();
                    crate.id = id;
                    crate.homeRack = id == 1 ? same : null;
                    crate.spareRacks.addAll(id == 2 ? List.of(same) : List.of());
                    manager.persist(crate);
                }
            });
            engine.settle();

            assertThat(messages).hasSize(2);
            assertThat(messages.get(0)).contains("\"creates\":{\"Rack\":{\"a~1b,0\":");
            assertThat(messages.get(1)).contains("\"1\":{", "\"2\":{").doesNotContain("\"3\":{");
        }
    }
}
