package io.liverecord.internal.dispatch;

import static io.liverecord.internal.dispatch.TestClient.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.LiveRecord;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import jakarta.json.bind.adapter.JsonbAdapter;
import jakarta.json.bind.annotation.JsonbTypeAdapter;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FailingAttributeTest {
    @Entity(name = "Gauge")
    @LiveRecord(visible = {"amount", "label", "zone"})
    public static class Gauge {
        @Id
        long id = 1;

        int amount;

        @JsonbTypeAdapter(FirstLetter.class)
        String label = "one";

        String zone = "north";
    }

    /** Fails on the empty text. */
    public static class FirstLetter implements JsonbAdapter<String, String> {
        @Override
        public String adaptToJson(String text) {
            return text.substring(0, 1);
        }

        @Override
        public String adaptFromJson(String text) {
            return text;
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ECLIPSELINK_H2", "HIBERNATE_H2"})
    void itIsLeftOutOfTheRecordUntilItCanBeWrittenAgain(Stack stack) {
        try (TestLog log = TestLog.on(stack, Gauge.class).open()) {
            log.persist(new Gauge());
            TestEngine engine = new TestEngine(log);
            TestClient client = engine.connect("ann");
            client.follow("Gauge", 1);
            engine.settle();

            for (String label : List.of("two", "", "", "six", "six")) {
                int amount = log.compute(manager -> {
                    Gauge gauge = manager.find(Gauge.class, 1L);
                    gauge.label = label;
                    return ++gauge.amount;
                });
                engine.settle();
                String shown = label.isEmpty() ? "" : "'label':'" + label.charAt(0) + "',";
                assertThat(client.record("Gauge", 1))
                        .isEqualTo(json("{'id':1,'amount':" + amount + "," + shown + "'zone':'north'}"));
            }
        }
    }
}
