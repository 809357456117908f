package io.liverecord.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.Config;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    @Test
    void theManualListsEverySettingWithItsDefault() throws IOException {
        var documented = Pattern.compile("(?m)^\\| `(liverecord\\.[^`]+)` \\| `?([^`|]*?)`? \\|")
                .matcher(Files.readString(Path.of("../docs/settings.md")))
                .results()
                .map(row -> row.group(1) + "=" + row.group(2));

        assertThat(documented)
                .containsExactlyInAnyOrderElementsOf(Arrays.stream(Setting.values())
                        .map(setting ->
                                setting.key() + "=" + (setting.fallback().isEmpty() ? "none" : setting.fallback()))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"2h", "2H", " 2 h ", "120m", "7200s", "PT2H", "pt120m", "\"2h\"", "2 hours", "120 min"})
    void durationsAreReadAsPeopleWriteThem(String text) {
        assertThat(with(Setting.LOG_RETENTION, text).duration(Setting.LOG_RETENTION))
                .isEqualTo(Duration.ofHours(2));
    }

    @Test
    void otherValuesAreReadAsPeopleWriteThem() {
        assertThat(with(Setting.QUEUE_SIZE, "2 mb").number(Setting.QUEUE_SIZE)).isEqualTo(2 << 20);
        assertThat(with(Setting.LOG_NOTIFY, "FALSE").flag(Setting.LOG_NOTIFY)).isFalse();
        assertThat(with(Setting.PATH, "/live/sync/").text(Setting.PATH)).isEqualTo("live/sync");
        assertThat(with(Setting.ALLOWED_ORIGINS, "HTTPS://Shop.example:443/, http://localhost:5173,")
                        .list(Setting.ALLOWED_ORIGINS))
                .containsExactly("https://shop.example", "http://localhost:5173");
    }

    @ParameterizedTest
    @CsvSource({
        "LOG_RETENTION, 24, with its unit",
        "LOG_RETENTION, 0s, above 0",
        "LOG_RETENTION, -PT1H, above 0",
        "LOG_RETENTION, 999999d, up to 100 years",
        "QUEUE_SIZE, 2GB, below 2GB",
        "ROWS_PER_LOAD, 1.000, whole number",
        "ROWS_PER_LOAD, 2147483647, up to 1000000000",
        "LOG_NOTIFY, maybe, true or false",
        "NAMING, camel, identity or snake_case",
        "PATH, ../up, a path such as",
        "ALLOWED_ORIGINS, *, no wildcard",
        "ALLOWED_ORIGINS, shop.example, such as https://",
        "ALLOWED_ORIGINS, https://shop.example/app, no path"
    })
    void aBadValueIsNamedWithItsFix(Setting setting, String text, String fix) {
        assertThatThrownBy(() -> with(setting, text)).hasMessageContainingAll(setting.key(), text, fix);
    }

    @Test
    void anUnknownNameIsRefusedWithTheNearest() {
        assertThatThrownBy(() -> Settings.of(Map.of("liverecord.log.retension", "1h")))
                .hasMessageContaining("Did you mean \"liverecord.log.retention\"?");
    }

    @ParameterizedTest
    @CsvSource({
        "LIVERECORD_DB_PORT, liverecord.db.port",
        "LIVERECORD_PORT, liverecord.port",
        "LIVERECORD_DB_PORT_5432_TCP_ADDR, liverecord.db.port.5432.tcp.addr",
        "LIVERECORD_LOG_POLL_INTERVAL, liverecord.log.poll.interval",
        "_DEV_LIVERECORD_LOG_POLL_INTERVAL, liverecord.log.poll.interval",
        "liverecord_log_poll_interval, liverecord.log.poll.interval"
    })
    void aNameThatTheServerMadeFromAVariableIsNoMistake(String variable, String listed) {
        Environment environment = new Environment(Set.of(variable));

        assertThat(Settings.from(listing(listed), environment).text(Setting.PATH))
                .isEqualTo("live-record");
        assertThat(environment.warnings()).isEmpty();
        assertThatThrownBy(() -> Settings.from(listing(listed), new Environment(Set.of())))
                .hasMessageContaining(listed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"LIVERECORD_LOG_RETENSION", "_PROD_LIVERECORD_LOG_RETENSION", "LIVERECORD_LOGRETENTION"})
    void aMisspeltVariableGetsAWarning(String variable) {
        assertThat(new Environment(Set.of(variable, "PATH")).warnings())
                .singleElement()
                .asString()
                .contains(variable, "Did you mean LIVERECORD_LOG_RETENTION?");
    }

    private static Config listing(String name) {
        return (Config) Proxy.newProxyInstance(
                Config.class.getClassLoader(),
                new Class<?>[] {Config.class},
                (self, method, arguments) ->
                        method.getName().equals("getPropertyNames") ? List.of(name) : Optional.empty());
    }

    private static Settings with(Setting setting, String text) {
        return Settings.of(Map.of(setting.key(), text));
    }
}
