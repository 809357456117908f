package io.liverecord.internal.model;

import io.liverecord.internal.value.Types;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An object of the JPA provider's own, or nothing. It is asked by reflection because Open Liberty hides EclipseLink's
 * classes from applications. An object that lacks the method answers nothing.
 */
record ProviderObject(@Nullable Object value) {
    ProviderObject ask(String name, @Nullable Object... arguments) {
        Method method = method(name, arguments);
        try {
            return new ProviderObject(method == null ? null : method.invoke(value, arguments));
        } catch (ReflectiveOperationException failure) {
            throw Types.unchecked(failure);
        }
    }

    @Nullable
    Method method(String name, @Nullable Object... arguments) {
        return value == null
                ? null
                : Arrays.stream(value.getClass().getMethods())
                        .filter(each -> each.getName().equals(name) && accepts(each, arguments))
                        .filter(Method::trySetAccessible)
                        .findFirst()
                        .orElse(null);
    }

    ProviderObject or(ProviderObject other) {
        return value != null ? this : other;
    }

    boolean isTrue() {
        return Boolean.TRUE.equals(value);
    }

    boolean classNameHas(String text) {
        return value != null && value.getClass().getSimpleName().contains(text);
    }

    /** Empty for nothing. */
    String text() {
        return value == null ? "" : value.toString();
    }

    private static boolean accepts(Method method, @Nullable Object[] arguments) {
        Class<?>[] types = method.getParameterTypes();
        boolean fits = types.length == arguments.length;
        for (int i = 0; fits && i < types.length; i++) {
            fits = arguments[i] == null || types[i].isInstance(arguments[i]);
        }
        return fits;
    }
}
