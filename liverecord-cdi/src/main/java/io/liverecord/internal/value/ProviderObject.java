package io.liverecord.internal.value;

import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An object of the JPA provider's or the server's own, or nothing. It is asked by reflection because Open Liberty hides EclipseLink's
 * classes from applications. An object that lacks the method answers nothing.
 */
public record ProviderObject(@Nullable Object value) {
    /** Capture asks on every statement, and searching a class's methods takes longer than the statement. */
    private static final Map<Class<?>, Map<String, List<Method>>> METHODS = new ConcurrentHashMap<>();

    public ProviderObject ask(String name, @Nullable Object... arguments) {
        Method method = method(name, arguments);
        try {
            return new ProviderObject(method == null ? null : method.invoke(value, arguments));
        } catch (ReflectiveOperationException failure) {
            throw Types.unchecked(failure);
        }
    }

    /**
     * Asks an object that is sure to have the method.
     *
     * @throws IllegalStateException if this version lacks it
     */
    public ProviderObject require(String name, @Nullable Object... arguments) {
        if (method(name, arguments) == null) {
            throw unknownVersion(name);
        }
        return ask(name, arguments);
    }

    /**
     * The value of a field that has no getter.
     *
     * @throws IllegalStateException if this version of the provider lacks the field
     */
    public ProviderObject field(String name) {
        try {
            return value == null ? this : new ProviderObject(declaredField(name).get(value));
        } catch (IllegalAccessException failure) {
            throw Types.unchecked(failure);
        }
    }

    /** Sets a field that has no setter. */
    public void set(String name, Object content) {
        try {
            declaredField(name).set(value, content);
        } catch (IllegalAccessException failure) {
            throw Types.unchecked(failure);
        }
    }

    public @Nullable Method method(String name, @Nullable Object... arguments) {
        if (value == null) {
            return null;
        }
        for (Method each : METHODS.computeIfAbsent(value.getClass(), ProviderObject::methodsByName)
                .getOrDefault(name, List.of())) {
            if (accepts(each, arguments) && each.trySetAccessible()) {
                return each;
            }
        }
        return null;
    }

    /** The elements of a collection or an array, or the values of a map. Empty for anything else. */
    public List<ProviderObject> list() {
        Object many = value instanceof Object[] array
                ? Arrays.asList(array)
                : value instanceof Map<?, ?> map ? map.values() : value;
        return many instanceof Collection<?> elements
                ? elements.stream().map(ProviderObject::new).toList()
                : List.of();
    }

    /** The annotation of this name among those given, whose class the application need not have. */
    public static ProviderObject annotation(String name, List<Annotation> among) {
        return new ProviderObject(among.stream()
                .filter(each -> each.annotationType().getName().equals(name))
                .findFirst()
                .orElse(null));
    }

    public ProviderObject or(ProviderObject other) {
        return value != null ? this : other;
    }

    public boolean isTrue() {
        return Boolean.TRUE.equals(value);
    }

    public boolean classNameHas(String text) {
        return value != null && value.getClass().getSimpleName().contains(text);
    }

    /** Empty for nothing. */
    public String text() {
        return value == null ? "" : value.toString();
    }

    private Field declaredField(String name) {
        return Types.lineage(Objects.requireNonNull(value).getClass()).stream()
                .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                .filter(field -> field.getName().equals(name) && field.trySetAccessible())
                .findFirst()
                .orElseThrow(() -> unknownVersion(name));
    }

    private IllegalStateException unknownVersion(String member) {
        return new IllegalStateException("LiveRecord does not know this version of "
                + (value == null ? "the server" : value.getClass().getName()) + ", which has no " + member + ".");
    }

    private static Map<String, List<Method>> methodsByName(Class<?> type) {
        return Arrays.stream(type.getMethods()).collect(Collectors.groupingBy(Method::getName));
    }

    private static boolean accepts(Method method, @Nullable Object[] arguments) {
        Class<?>[] types = method.getParameterTypes();
        boolean fits = types.length == arguments.length;
        for (int i = 0; fits && i < types.length; i++) {
            fits = arguments[i] == null
                    || types[i].isInstance(arguments[i])
                    || (types[i] == int.class && arguments[i] instanceof Integer)
                    || (types[i] == boolean.class && arguments[i] instanceof Boolean);
        }
        return fits;
    }
}
