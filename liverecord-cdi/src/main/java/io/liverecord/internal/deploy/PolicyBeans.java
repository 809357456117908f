package io.liverecord.internal.deploy;

import io.liverecord.RecordPolicy;
import io.liverecord.internal.beans.ApplicationBeans;
import io.liverecord.internal.policy.PolicyBean;
import io.liverecord.internal.value.Types;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The application's policies, as CDI has them. */
final class PolicyBeans {
    private final BeanManager manager;
    private final Map<Class<?>, Set<Bean<?>>> byTarget = new HashMap<>();
    private final List<CreationalContext<?>> created = new ArrayList<>();

    PolicyBeans(BeanManager manager, Set<Bean<?>> all) {
        this.manager = manager;
        for (Bean<?> bean : all) {
            for (Type type : bean.getTypes()) {
                Type target =
                        type instanceof ParameterizedType generic ? generic.getActualTypeArguments()[0] : Object.class;
                // A generic base class is a bean too where every class is one, but judges nothing by itself.
                if (Types.raw(type) == RecordPolicy.class && !(target instanceof TypeVariable<?>)) {
                    byTarget.computeIfAbsent(Types.raw(target), key -> new HashSet<>())
                            .add(bean);
                }
            }
        }
    }

    Set<Class<?>> classes() {
        Set<Class<?>> classes = new HashSet<>();
        byTarget.values()
                .forEach(beans -> beans.forEach(
                        bean -> classes.addAll(List.of(bean.getBeanClass(), Types.raw(narrowestType(bean))))));
        return classes;
    }

    List<PolicyBean> create() {
        List<PolicyBean> policies = new ArrayList<>();
        byTarget.forEach((target, beans) ->
                ApplicationBeans.chosen(manager, beans).forEach(bean -> policies.add(create(bean, target))));
        return policies;
    }

    void destroy() {
        created.forEach(CreationalContext::release);
    }

    private <T> PolicyBean create(Bean<T> bean, Class<?> target) {
        CreationalContext<T> context = manager.createCreationalContext(bean);
        if (bean.getScope() == Dependent.class) {
            created.add(context);
        }
        Type type = narrowestType(bean);
        // Past the client proxy, whose fields are not the bean's and which costs a look-up on every call.
        Object instance = bean.getScope() == ApplicationScoped.class
                ? manager.getContext(ApplicationScoped.class).get(bean, context)
                : manager.getReference(bean, type, context);
        return new PolicyBean(Types.raw(type), target, (RecordPolicy<?>) instance, instance);
    }

    /** Not the bean class, which for a producer is the class that declares it. */
    private static Type narrowestType(Bean<?> bean) {
        return bean.getTypes().stream()
                .filter(each -> RecordPolicy.class.isAssignableFrom(Types.raw(each)))
                .reduce((one, other) -> Types.raw(one).isAssignableFrom(Types.raw(other)) ? other : one)
                .orElseThrow();
    }
}
