package io.liverecord.internal.schema;

import io.liverecord.NamedScope;
import io.liverecord.RecordPolicy;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.value.Types;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a model's named scopes in compiled policies, without the container that would choose among them. */
final class ScopeNames {
    private ScopeNames() {}

    /**
     * The scopes of every policy that could apply. Null unless the model's own policy is among these classes, since it
     * may lie in a jar that was not named, and then no name can be called wrong.
     */
    static @Nullable Set<String> of(Model model, List<Class<?>> policies) {
        if (policies.stream().noneMatch(policy -> targetOf(policy) == model.type())) {
            return null;
        }
        Set<String> names = new TreeSet<>();
        for (Class<?> policy : policies) {
            if (targetOf(policy).isAssignableFrom(model.type())) {
                // An override need not repeat the annotation, so the classes above are read too.
                Types.lineage(policy).stream()
                        .flatMap(type -> Stream.of(type.getMethods()))
                        .forEach(method -> addName(method, names));
            }
        }
        return names;
    }

    private static void addName(Method method, Set<String> names) {
        NamedScope scope = method.getAnnotation(NamedScope.class);
        if (scope != null) {
            names.add(scope.value().isEmpty() ? method.getName() : scope.value());
        }
    }

    private static Class<?> targetOf(Class<?> policy) {
        return Types.raw(Types.resolve(RecordPolicy.class.getTypeParameters()[0], policy));
    }
}
