package io.liverecord.internal.orm;

import io.liverecord.internal.Mistakes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The methods that an adapter calls by reflection, as {@code required-methods.properties} in its folder lists them by
 * class. Such a call answers nothing where an object lacks the method, as most objects rightly do. So a provider that
 * renamed one would lose changes in silence, were it not refused here.
 */
public record RequiredMethods(String provider, Map<String, List<String>> byClass) {
    public static RequiredMethods of(Orm orm) {
        Properties listed = new Properties();
        try (InputStream file = orm.getClass().getResourceAsStream("required-methods.properties")) {
            listed.load(file);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        Map<String, List<String>> byClass = new TreeMap<>();
        listed.stringPropertyNames()
                .forEach(type ->
                        byClass.put(type, List.of(listed.getProperty(type).split(" +", -1))));
        return new RequiredMethods(orm.name(), byClass);
    }

    /** @throws Mistakes.Found naming those that the classes of this loader lack */
    public void check(@Nullable ClassLoader providers) {
        List<String> missing = new ArrayList<>();
        byClass.forEach((type, methods) -> {
            try {
                Set<String> present = Stream.of(
                                Class.forName(type, false, providers).getMethods())
                        .map(Method::getName)
                        .collect(Collectors.toSet());
                methods.stream()
                        .filter(name -> !present.contains(name))
                        .forEach(name -> missing.add(type + "." + name + "()"));
            } catch (ClassNotFoundException absent) {
                missing.add(type);
            }
        });
        if (!missing.isEmpty()) {
            throw new Mistakes.Found("LiveRecord cannot start: this version of " + provider + " has no "
                    + String.join(", ", missing) + ". Use a version that docs/servers.md lists.");
        }
    }
}
