package io.liverecord.internal.config;

import io.liverecord.internal.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.microprofile.config.Config;

/** The settings of one deployment, read and checked once. */
public final class Settings {
    private final Map<Setting, Object> values;

    private Settings(Map<Setting, Object> values) {
        this.values = values;
    }

    public static Settings defaults() {
        return of(Map.of());
    }

    /** @throws IllegalArgumentException naming every bad setting and its fix */
    public static Settings from(Config config) {
        return from(config, new Environment(System.getenv().keySet()));
    }

    static Settings from(Config config, Environment environment) {
        Map<String, String> given = new HashMap<>();
        for (String name : config.getPropertyNames()) {
            if (name.startsWith(Setting.PREFIX) && !isKey(name) && !environment.explains(name)) {
                given.put(name, "");
            }
        }
        for (Setting setting : Setting.values()) {
            config.getOptionalValue(setting.key(), String.class).ifPresent(text -> given.put(setting.key(), text));
        }
        return of(given);
    }

    /** @throws IllegalArgumentException naming every bad setting and its fix */
    public static Settings of(Map<String, String> given) {
        List<String> keys = Arrays.stream(Setting.values()).map(Setting::key).toList();
        List<String> problems = new ArrayList<>();
        given.keySet().stream()
                .filter(name -> !keys.contains(name))
                .sorted()
                .forEach(name ->
                        problems.add("There is no setting " + Text.excerpt(name) + "." + Text.suggestion(name, keys)));
        Map<Setting, Object> values = new EnumMap<>(Setting.class);
        for (Setting setting : Setting.values()) {
            String text = unquoted(given.getOrDefault(setting.key(), ""));
            try {
                values.put(setting, setting.format().reader().apply(text.isEmpty() ? setting.fallback() : text));
            } catch (RuntimeException unreadable) {
                problems.add(setting.key() + " is " + Text.excerpt(text) + ", but must be "
                        + setting.format().expected() + ".");
            }
        }
        if (!problems.isEmpty()) {
            throw new IllegalArgumentException(String.join("\n", problems));
        }
        return new Settings(values);
    }

    /** A count, or a size in bytes. */
    public int number(Setting setting) {
        return (Integer) value(setting);
    }

    public boolean flag(Setting setting) {
        return (Boolean) value(setting);
    }

    /** Empty when not set. */
    public String text(Setting setting) {
        return (String) value(setting);
    }

    public Duration duration(Setting setting) {
        return (Duration) value(setting);
    }

    public List<String> list(Setting setting) {
        return ((List<?>) value(setting)).stream().map(String.class::cast).toList();
    }

    private Object value(Setting setting) {
        return Objects.requireNonNull(values.get(setting));
    }

    private static boolean isKey(String name) {
        return Arrays.stream(Setting.values()).anyMatch(setting -> name.equals(setting.key()));
    }

    private static String unquoted(String text) {
        return text.strip().replaceAll("^([\"'])(.*)\\1$", "$2");
    }
}
