package io.liverecord.internal.value;

import java.lang.reflect.Constructor;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reflection on generic types. */
public final class Types {
    private Types() {}

    public static Class<?> raw(Type type) {
        if (type instanceof ParameterizedType generic) {
            return (Class<?>) generic.getRawType();
        }
        if (type instanceof TypeVariable<?> variable) {
            return raw(variable.getBounds()[0]);
        }
        if (type instanceof WildcardType wildcard) {
            return raw(wildcard.getUpperBounds()[0]);
        }
        return type instanceof GenericArrayType array
                ? raw(array.getGenericComponentType()).arrayType()
                : (Class<?>) type;
    }

    /** What a type gives to a parameter of one of its supertypes; a variable if it leaves that open. */
    public static Type argument(Type type, Class<?> supertype, int index) {
        return resolve(supertype.getTypeParameters()[index], type);
    }

    /** The type, if it is a variable that the context or one of its supertypes fills in. */
    public static Type resolve(Type type, Type context) {
        if (!(type instanceof TypeVariable<?>)) {
            return type;
        }
        Map<Type, Type> bindings = new HashMap<>();
        bind(context, bindings);
        return bindings.getOrDefault(type, type);
    }

    /** The class and its superclasses, nearest first, without Object. */
    public static List<Class<?>> lineage(Class<?> type) {
        List<Class<?>> lineage = new ArrayList<>();
        for (Class<?> each = type; each != null && each != Object.class; each = each.getSuperclass()) {
            lineage.add(each);
        }
        return lineage;
    }

    public static <T> T instantiate(Class<T> type) {
        try {
            Constructor<T> constructor = type.getDeclaredConstructor();
            constructor.setAccessible(true);
            return constructor.newInstance();
        } catch (NoSuchMethodException missing) {
            throw new IllegalStateException(type.getName() + " needs a constructor with no parameters.", missing);
        } catch (ReflectiveOperationException failure) {
            throw unchecked(failure);
        }
    }

    /** What the application's code threw, as if it had been called without reflection. */
    public static RuntimeException unchecked(ReflectiveOperationException failure) {
        Throwable cause = failure instanceof InvocationTargetException ? failure.getCause() : failure;
        if (cause instanceof Error error) {
            throw error;
        }
        return cause instanceof RuntimeException runtime ? runtime : new IllegalStateException(cause);
    }

    private static void bind(Type type, Map<Type, Type> bindings) {
        Class<?> raw = raw(type);
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            for (int i = 0; i < arguments.length; i++) {
                bindings.putIfAbsent(raw.getTypeParameters()[i], bindings.getOrDefault(arguments[i], arguments[i]));
            }
        }
        if (raw.getGenericSuperclass() != null) {
            bind(raw.getGenericSuperclass(), bindings);
        }
        for (Type implemented : raw.getGenericInterfaces()) {
            bind(implemented, bindings);
        }
    }
}
