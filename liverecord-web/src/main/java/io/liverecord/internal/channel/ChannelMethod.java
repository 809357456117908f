package io.liverecord.internal.channel;

import io.liverecord.Subscription;
import io.liverecord.Viewer;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.stream.MessageJson;
import jakarta.annotation.security.RolesAllowed;
import jakarta.json.JsonObject;
import jakarta.json.bind.JsonbException;
import jakarta.validation.ConstraintViolationException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A hook or an action of a channel. */
public final class ChannelMethod {
    private static final int MOST_CAUSES = 10;

    private final Method method;
    private final Type[] parameters;

    ChannelMethod(Method method, Mistakes mistakes) {
        this.method = method;
        this.parameters = method.getGenericParameterTypes();
        method.setAccessible(true);
        String name = method.getDeclaringClass().getName() + "." + method.getName();
        if (!Modifier.isPublic(method.getModifiers()) || Modifier.isStatic(method.getModifiers())) {
            mistakes.add(name + " is a method of a channel. Make it public, and not static.");
        }
        List<Class<?>> data = Stream.of(method.getParameterTypes())
                .filter(type -> type != Subscription.class && type != Viewer.class)
                .toList();
        if (data.size() > 1 || data.stream().anyMatch(ChannelMethod::isScalar)) {
            mistakes.add(name + " may take the Subscription, the Viewer, and one object for all that the client sent."
                    + " Gather its other parameters in a record, or take a JsonObject.");
        }
    }

    static void checkRoles(AnnotatedElement guarded, Viewer viewer) {
        RolesAllowed allowed = guarded.getAnnotation(RolesAllowed.class);
        if (allowed != null && Arrays.stream(allowed.value()).noneMatch(viewer::hasRole)) {
            throw Refusal.forbidden("This viewer lacks the role for this.");
        }
    }

    /** @throws Refusal if the client is at fault */
    @Nullable
    Object call(Object channel, Subscription subscription, JsonObject data, MessageJson json) {
        checkRoles(method, subscription.viewer());
        Object[] arguments = Arrays.stream(parameters)
                .map(type -> argument(type, subscription, data, json))
                .toArray();
        try {
            return method.invoke(channel, arguments);
        } catch (InvocationTargetException thrown) {
            throw translate(Objects.requireNonNullElse(thrown.getCause(), thrown));
        } catch (IllegalAccessException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static Object argument(Type type, Subscription subscription, JsonObject data, MessageJson json) {
        if (type.equals(Subscription.class)) {
            return subscription;
        }
        if (type.equals(Viewer.class)) {
            return subscription.viewer();
        }
        try {
            return type.equals(JsonObject.class) ? data : json.read(data.toString(), type);
        } catch (JsonbException | IllegalArgumentException | IllegalStateException | ArithmeticException unfit) {
            throw Refusal.badRequest("A field has a type or a value that this channel does not take.");
        }
    }

    /** Interceptors wrap what a method throws. */
    private static RuntimeException translate(Throwable thrown) {
        Throwable cause = thrown;
        for (int i = 0; cause != null && i < MOST_CAUSES; i++, cause = cause.getCause()) {
            if (cause instanceof SecurityException) {
                return Refusal.forbidden("This viewer may not do this.");
            }
            if (cause instanceof ConstraintViolationException invalid && invalid.getConstraintViolations() != null) {
                return Refusal.badRequest(invalid.getConstraintViolations().stream()
                        .map(broken -> broken.getPropertyPath().toString().replaceFirst(".*\\.", "") + " "
                                + broken.getMessage() + ".")
                        .sorted()
                        .collect(Collectors.joining(" ")));
            }
        }
        return thrown instanceof RuntimeException unchecked ? unchecked : new UndeclaredThrowableException(thrown);
    }

    private static boolean isScalar(Class<?> type) {
        return type.isPrimitive()
                || type.isEnum()
                || type == String.class
                || type == Boolean.class
                || Number.class.isAssignableFrom(type);
    }
}
