package io.liverecord.internal.config;

import io.liverecord.internal.Mistakes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Collections;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;

/** Refuses settings in a module of an EAR. Some servers would show them to only a part of LiveRecord, or to none. */
public final class ModuleSettings {
    private static final String FILE = "META-INF/microprofile-config.properties";

    private ModuleSettings() {}

    /** In a WAR by itself the two loaders are the same, and nothing is refused. */
    public static void requireNone(ClassLoader libraries, ClassLoader war) {
        try {
            List<String> shared = Collections.list(libraries.getResources(FILE)).stream()
                    .map(URL::toString)
                    .toList();
            for (URL file : Collections.list(war.getResources(FILE))) {
                Set<String> keys = shared.contains(file.toString()) ? Set.of() : keysIn(file);
                if (!keys.isEmpty()) {
                    throw new Mistakes.Found(
                            "LiveRecord cannot start: the settings " + keys + " are in one module of the EAR, " + file
                                    + ". Put them in the environment, in system properties, or in " + FILE
                                    + " of a jar in lib/.");
                }
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static Set<String> keysIn(URL file) throws IOException {
        Properties properties = new Properties();
        try (InputStream content = file.openStream()) {
            properties.load(content);
        }
        Set<String> keys = new TreeSet<>(properties.stringPropertyNames());
        keys.removeIf(key -> !key.replaceFirst("^%[^.]*\\.", "").startsWith(Setting.PREFIX));
        return keys;
    }
}
