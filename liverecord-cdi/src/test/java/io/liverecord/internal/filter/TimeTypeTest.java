package io.liverecord.internal.filter;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.TemporalType;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Date;
import java.util.TimeZone;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** JDBC binds local times through the JVM's zone, here one far from UTC whose clocks change. */
class TimeTypeTest {
    private static final ZoneId AUCKLAND = ZoneId.of("Pacific/Auckland");

    private final TimeZone usual = TimeZone.getDefault();

    @BeforeEach
    void travel() {
        TimeZone.setDefault(TimeZone.getTimeZone(AUCKLAND));
    }

    @AfterEach
    void comeBack() {
        TimeZone.setDefault(usual);
    }

    @Test
    void aLegacyDateThatHoldsADayStaysThatDay() {
        TimeType type = new TimeType(Date.class, TemporalType.DATE);
        Date stored = Date.from(LocalDate.of(2026, 3, 1).atStartOfDay(AUCKLAND).toInstant());
        assertThat(type.read("2026-03-01")).isEqualTo(type.normalise(stored));
        assertThat(type.bindable(type.read("2026-03-01"))).isEqualTo(stored);
    }

    @Test
    void aSkippedLocalTimeIsBoundAsItIsCompared() {
        LocalDateTime constant =
                (LocalDateTime) TimeType.of(LocalDateTime.class, null).read("2026-09-27T02:30");
        assertThat(constant)
                .isEqualTo(Timestamp.valueOf(constant).toLocalDateTime())
                .isEqualTo("2026-09-27T03:00");
    }
}
