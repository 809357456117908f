package io.liverecord.internal.rights;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KeyTableTest {
    @Entity(name = "Numbered")
    public static class Numbered {
        @Id
        long id;
    }

    @Entity(name = "Named")
    public static class Named {
        @Id
        String id;
    }

    @Test
    void behavesLikeAMapForNumbersAndForText() {
        try (TestLog log =
                TestLog.on(Stack.ECLIPSELINK_H2, Numbered.class, Named.class).open()) {
            for (Class<?> type : List.of(Numbered.class, Named.class)) {
                Model model = log.catalog().models().of(type);
                Random random = new Random(1);
                KeyTable<Integer> table = new KeyTable<>();
                Map<Key, Integer> expected = new HashMap<>();
                for (int i = 0; i < 30_000; i++) {
                    // The ids drift, so that the table fills with removed entries as well as growing.
                    Key key = model.parseKey("" + (i / 10 + random.nextInt(500) - 250));
                    assertThat(table.get(key)).isEqualTo(expected.get(key));
                    if (random.nextBoolean()) {
                        table.put(key, i);
                        expected.put(key, i);
                    } else {
                        table.remove(key);
                        expected.remove(key);
                    }
                    assertThat(table.size()).isEqualTo(expected.size());
                }
                expected.forEach((key, value) -> assertThat(table.get(key)).isEqualTo(value));
            }
        }
    }
}
