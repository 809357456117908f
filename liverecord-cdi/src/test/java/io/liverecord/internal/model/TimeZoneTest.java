package io.liverecord.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.model.Unit.Jpa;
import io.liverecord.internal.model.fixture.Values.Moments;
import io.liverecord.testing.TestPostgres;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.postgresql.ds.PGSimpleDataSource;

/** In a JVM of its own, because drivers and providers remember the zone that they first saw. */
class TimeZoneTest {
    private static final String TEXT = "{'id':0,'born':'2026-03-08','clock':'00:30:00','meeting':'2026-03-08T00:30:00',"
            + "'moment':'2026-03-07T11:30:00Z','oldDay':'2026-03-08','oldMoment':'2026-03-07T11:30:00Z',"
            + "'stamp':'2026-03-07T11:30:00.123456Z'}";

    @Test
    void timesKeepTheirTextWithTheJvmInAuckland() throws Exception {
        Process jvm = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Duser.timezone=Pacific/Auckland",
                        "-cp",
                        System.getProperty("java.class.path"),
                        InAuckland.class.getName(),
                        TestPostgres.shared().newDatabase().url(),
                        TestPostgres.shared().newDatabase().url())
                .redirectErrorStream(true)
                .start();
        String output = new String(jvm.getInputStream().readAllBytes(), UTF_8);

        assertThat(output.lines().filter(line -> line.matches("(given|loaded) .*")))
                .as(output)
                .containsExactly(
                        "given ECLIPSELINK " + TEXT,
                        "loaded ECLIPSELINK " + TEXT,
                        "given HIBERNATE " + TEXT,
                        "loaded HIBERNATE " + TEXT);
    }

    public static final class InAuckland {
        private InAuckland() {}

        public static void main(String[] urls) {
            for (Jpa provider : Jpa.values()) {
                PGSimpleDataSource database = new PGSimpleDataSource();
                database.setURL(urls[List.of(Jpa.values()).indexOf(provider)]);
                database.setUser(TestPostgres.USER);
                database.setPassword(TestPostgres.PASSWORD);
                try (Unit unit = new Unit(provider, database, List.of(), List.of(Moments.class.getName()), null)) {
                    System.out.println("given " + provider + " " + Unit.json(unit.models(), moments()));
                    unit.persist(moments());
                    System.out.println("loaded " + provider + " " + unit.load(unit.models(), Moments.class, 0L));
                }
            }
        }

        /** Half past midnight, when UTC is still on the day before. */
        @SuppressWarnings("JavaUtilDate")
        private static Moments moments() {
            Instant instant = Instant.parse("2026-03-07T11:30:00Z");
            Moments moments = new Moments();
            moments.born = LocalDate.of(2026, 3, 8);
            moments.clock = LocalTime.of(0, 30);
            moments.meeting = LocalDateTime.of(2026, 3, 8, 0, 30);
            moments.moment = instant.atOffset(ZoneOffset.ofHours(13));
            moments.oldDay = Date.from(instant);
            moments.oldMoment = GregorianCalendar.from(instant.atZone(ZoneId.of("Pacific/Auckland")));
            moments.stamp = Timestamp.from(instant.plusNanos(123_456_000));
            return moments;
        }
    }
}
