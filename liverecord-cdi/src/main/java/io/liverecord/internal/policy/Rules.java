package io.liverecord.internal.policy;

import io.liverecord.LiveRecord;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.value.Types;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the rule for each model: that of the nearest class, where an interface comes after the class that adds it. */
final class Rules {
    private final Map<Class<?>, Rule> byTarget = new LinkedHashMap<>();
    private final Models models;
    private final Mistakes mistakes;

    private Rules(Models models, Mistakes mistakes) {
        this.models = models;
        this.mistakes = mistakes;
    }

    static Map<Model, Rule> assign(Models models, List<PolicyBean> beans, Mistakes mistakes) {
        Rules rules = new Rules(models, mistakes);
        beans.stream()
                .sorted(Comparator.comparing(bean -> bean.type().getName()))
                .forEach(rules::addPolicy);
        models.all().forEach(rules::addLists);
        Rule denying = Rule.denying(models);
        Rule fallback = rules.byTarget.getOrDefault(Object.class, denying);
        Map<Model, Rule> assigned = new HashMap<>();
        models.all().forEach(model -> assigned.put(model, model.isLive() ? rules.nearest(model, fallback) : denying));
        return assigned;
    }

    private void addPolicy(PolicyBean bean) {
        Class<?> target = bean.target();
        if (target != Object.class
                && models.all().stream().noneMatch(model -> model.isLive() && target.isAssignableFrom(model.type()))) {
            mistakes.add(
                    bean.type().getName() + " is a policy for " + target.getName() + ", which is not a live model. "
                            + (models.of(target) != null
                                    ? "Add @LiveRecord to " + target.getSimpleName()
                                    : "Make it an entity of LiveRecord's persistence unit, with @LiveRecord")
                            + ", or remove the policy.");
            return;
        }
        Rule other = byTarget.putIfAbsent(target, Rule.of(bean, models, mistakes));
        if (other != null) {
            reportTwo(target, other.bean(), bean);
        }
    }

    private void addLists(Model model) {
        LiveRecord annotation = model.type().getAnnotation(LiveRecord.class);
        if (annotation == null || annotation.visible().length + annotation.queryable().length == 0) {
            return;
        }
        Rule policy = byTarget.putIfAbsent(model.type(), Rule.of(model.type(), annotation, models, mistakes));
        if (policy != null) {
            mistakes.add(Rule.sourceOf(model.type()) + " lists attributes, but "
                    + policy.bean().type().getName()
                    + " is its policy. Remove visible and queryable from the annotation, or remove the policy.");
        }
    }

    private Rule nearest(Model model, Rule fallback) {
        for (Class<?> type : Types.lineage(model.type())) {
            Rule own = byTarget.get(type);
            if (own != null) {
                return own;
            }
            List<Class<?>> added = byTarget.keySet().stream()
                    .filter(target -> target.isAssignableFrom(type) && !target.isAssignableFrom(type.getSuperclass()))
                    .toList();
            List<Rule> narrowest = added.stream()
                    .filter(target ->
                            added.stream().noneMatch(other -> other != target && target.isAssignableFrom(other)))
                    .map(byTarget::get)
                    .toList();
            if (narrowest.size() > 1) {
                reportTwo(
                        model.type(), narrowest.get(0).bean(), narrowest.get(1).bean());
            }
            if (!narrowest.isEmpty()) {
                return narrowest.get(0);
            }
        }
        return fallback;
    }

    private void reportTwo(Class<?> target, PolicyBean one, PolicyBean other) {
        mistakes.add(target.getName() + " has two policies, " + one.type().getName() + " and "
                + other.type().getName() + ". Merge them, or remove one.");
    }
}
