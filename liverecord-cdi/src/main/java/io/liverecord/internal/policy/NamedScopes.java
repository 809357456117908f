package io.liverecord.internal.policy;

import io.liverecord.NamedScope;
import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.value.Codec;
import io.liverecord.internal.value.Codecs;
import io.liverecord.internal.value.Types;
import io.liverecord.internal.value.WireType;
import jakarta.json.JsonValue;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The {@link NamedScope} methods of one policy. */
final class NamedScopes {
    private record Scope(Method method, List<Codec> arguments) {}

    private final PolicyBean policy;
    private final Map<String, Scope> byName = new TreeMap<>();

    NamedScopes(PolicyBean policy, Mistakes mistakes) {
        this.policy = policy;
        List<Method> methods = new ArrayList<>();
        Types.lineage(policy.type()).forEach(type -> methods.addAll(List.of(type.getDeclaredMethods())));
        Arrays.stream(policy.type().getMethods()).filter(Method::isDefault).forEach(methods::add);
        for (Method method : methods) {
            NamedScope annotation = method.getAnnotation(NamedScope.class);
            if (annotation != null && !method.isBridge()) {
                add(annotation.value().isEmpty() ? method.getName() : annotation.value(), method, mistakes);
            }
        }
    }

    Where call(Model model, String name, List<JsonValue> given, Viewer viewer) {
        Scope scope = byName.get(name);
        if (scope == null) {
            throw Refusal.badRequest(model.name() + " has no scope " + Text.excerpt(name) + "."
                    + Text.suggestion(name, byName.keySet()));
        }
        int wanted = scope.arguments.size();
        if (given.size() != wanted) {
            throw Refusal.badRequest("The scope " + Text.json(name) + " takes " + wanted
                    + (wanted == 1 ? " argument" : " arguments") + ", not " + given.size() + ".");
        }
        List<Object> arguments = new ArrayList<>();
        int next = 0;
        for (Class<?> type : scope.method.getParameterTypes()) {
            arguments.add(type == Viewer.class ? viewer : argument(name, scope, given, next++));
        }
        try {
            Object where = scope.method.invoke(policy.instance(), arguments.toArray());
            return (Where) Objects.requireNonNull(where, () -> scope.method + " returned null");
        } catch (ReflectiveOperationException failure) {
            throw Types.unchecked(failure);
        }
    }

    private static Object argument(String name, Scope scope, List<JsonValue> given, int index) {
        Codec codec = scope.arguments.get(index);
        try {
            return codec.read(given.get(index));
        } catch (RuntimeException unreadable) {
            throw Refusal.badRequest("Argument " + (index + 1) + " of the scope " + Text.json(name) + " must be "
                    + codec.expected() + ".");
        }
    }

    private void add(String name, Method method, Mistakes mistakes) {
        String source = "@NamedScope " + policy.type().getName() + "." + method.getName();
        if (!Modifier.isPublic(method.getModifiers()) || method.getReturnType() != Where.class) {
            mistakes.add(source + " must be public and return Where.");
        }
        List<Codec> arguments = new ArrayList<>();
        for (Parameter parameter : method.getParameters()) {
            if (parameter.getType() != Viewer.class) {
                Codec codec =
                        new Codecs(false).of(Types.resolve(parameter.getParameterizedType(), policy.type()), null);
                arguments.add(codec);
                if (!isPlain(codec.type())) {
                    mistakes.add(source + " takes a "
                            + parameter.getParameterizedType().getTypeName()
                            + ", which a client cannot send. Use Viewer, or text, numbers, booleans, enums, UUIDs,"
                            + " times and lists of those.");
                }
            }
        }
        method.trySetAccessible();
        Scope other = byName.putIfAbsent(name, new Scope(method, arguments));
        if (other != null && !overrides(other.method, method)) {
            mistakes.add(policy.type().getName() + " has two scopes called \"" + name
                    + "\". Give one another name with @NamedScope(\"...\").");
        }
    }

    private static boolean overrides(Method nearer, Method farther) {
        return nearer.getName().equals(farther.getName())
                && Arrays.equals(nearer.getParameterTypes(), farther.getParameterTypes());
    }

    private static boolean isPlain(WireType type) {
        return type instanceof WireType.ListOf list
                ? isPlain(list.element())
                : type != WireType.Scalar.JSON && !(type instanceof WireType.MapOf);
    }
}
