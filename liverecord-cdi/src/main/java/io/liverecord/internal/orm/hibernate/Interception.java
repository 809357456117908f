package io.liverecord.internal.orm.hibernate;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stands in for a provider's object. A proxy suits every version of the provider, whatever methods that has. */
final class Interception {
    interface Around {
        @Nullable
        Object call(String method, @Nullable Object[] arguments, Proceed proceed) throws Throwable;
    }

    interface Proceed {
        @Nullable
        Object call() throws Throwable;
    }

    private static final Object[] NO_ARGUMENTS = {};

    private Interception() {}

    /** The proxy also has those of the further interfaces that the target has. */
    static <T> T of(Class<T> type, T target, Around around, Class<?>... further) {
        Class<?>[] types = Stream.concat(Stream.of(type), Stream.of(further).filter(each -> each.isInstance(target)))
                .toArray(Class<?>[]::new);
        return type.cast(Proxy.newProxyInstance(
                Interception.class.getClassLoader(),
                types,
                (self, method, given) -> around.call(
                        method.getName(), given == null ? NO_ARGUMENTS : given, () -> invoke(method, target, given))));
    }

    private static @Nullable Object invoke(Method method, Object target, Object @Nullable [] arguments)
            throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException failure) {
            throw failure.getCause();
        }
    }
}
