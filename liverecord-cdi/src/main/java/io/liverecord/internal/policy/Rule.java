package io.liverecord.internal.policy;

import io.liverecord.Attributes;
import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.value.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What judges a class of records: a policy, or the lists of an annotation. */
record Rule(PolicyBean bean, AttributeNames names, NamedScopes scopes, boolean judgesRecords) {
    private record Lists(Attributes visible, Attributes queryable) implements RecordPolicy<Object> {
        @Override
        public Attributes visibleInScope(Viewer viewer) {
            return visible;
        }

        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            return queryable;
        }
    }

    static Rule of(PolicyBean bean, Models models, Mistakes mistakes) {
        return of(bean, bean.type().getName(), models, mistakes);
    }

    static Rule of(Class<?> entity, LiveRecord annotation, Models models, Mistakes mistakes) {
        Lists lists = new Lists(Attributes.of(annotation.visible()), Attributes.of(annotation.queryable()));
        return of(new PolicyBean(Lists.class, entity, lists, lists), sourceOf(entity), models, mistakes);
    }

    static Rule denying(Models models) {
        return of(PolicyBean.of(new Lists(Attributes.none(), Attributes.none())), models, new Mistakes());
    }

    static String sourceOf(Class<?> entity) {
        return "@LiveRecord on " + entity.getName();
    }

    private static Rule of(PolicyBean bean, String source, Models models, Mistakes mistakes) {
        Rule rule = new Rule(
                bean,
                new AttributeNames(source, bean.target(), models),
                new NamedScopes(bean, mistakes),
                judgesRecords(bean));
        for (Class<?> type : Types.lineage(bean.type())) {
            for (Field field : type.getDeclaredFields()) {
                rule.check(rule.constant(field), mistakes);
            }
        }
        return rule;
    }

    private static boolean judgesRecords(PolicyBean bean) {
        return Arrays.stream(bean.state().getClass().getMethods())
                .anyMatch(method -> method.getName().equals("visibleAttributes")
                        && method.getDeclaringClass() != RecordPolicy.class);
    }

    @SuppressWarnings("unchecked") // Policies hands it only records of its target class.
    RecordPolicy<Object> policy() {
        return (RecordPolicy<Object>) bean.instance();
    }

    Attributes listed() {
        return bean.instance() instanceof Lists lists ? lists.visible : Attributes.none();
    }

    private @Nullable Object constant(Field field) {
        boolean shared = Modifier.isStatic(field.getModifiers());
        boolean holdsNames = field.getGenericType().getTypeName().contains(Attributes.class.getName());
        if (!holdsNames
                || !(shared || field.getDeclaringClass().isInstance(bean.state()))
                || !field.trySetAccessible()) {
            return null;
        }
        try {
            return field.get(shared ? null : bean.state());
        } catch (IllegalAccessException failure) {
            throw Types.unchecked(failure);
        }
    }

    private void check(@Nullable Object constant, Mistakes mistakes) {
        if (constant instanceof Attributes attributes) {
            names.unknown(attributes).forEach(mistakes::add);
        } else if (constant instanceof Map<?, ?> map) {
            check(map.values(), mistakes);
        } else if (constant instanceof Collection<?> collection) {
            collection.forEach(each -> check(each, mistakes));
        }
    }
}
