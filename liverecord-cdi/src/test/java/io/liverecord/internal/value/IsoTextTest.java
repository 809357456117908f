package io.liverecord.internal.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IsoTextTest {
    @Test
    void agreesWithThePlatformsFormatters() {
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            int precision = (int) Math.pow(10, random.nextInt(10));
            Instant instant = Instant.ofEpochSecond(
                    random.nextLong(-100_000_000_000L, 300_000_000_000L),
                    random.nextInt(1_000_000_000) / precision * (long) precision);
            OffsetDateTime zoned = instant.atOffset(ZoneOffset.ofHours(13));

            assertThat(IsoText.moment(zoned)).isEqualTo(DateTimeFormatter.ISO_INSTANT.format(instant));
            assertThat(IsoText.local(zoned.toLocalDateTime()))
                    .isEqualTo(DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(zoned));
        }
    }
}
