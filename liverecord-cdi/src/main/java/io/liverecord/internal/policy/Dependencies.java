package io.liverecord.internal.policy;

import io.liverecord.Dependency;
import io.liverecord.internal.Contents;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.Text;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import java.util.ArrayList;
import java.util.List;

/** Resolves what a policy says that it depends on. */
final class Dependencies {
    private Dependencies() {}

    static List<PolicyDependency> of(Model model, Rule rule, Models models, Mistakes mistakes) {
        String source = rule.bean().type().getName();
        List<PolicyDependency> found = new ArrayList<>();
        for (Dependency dependency : rule.policy().dependsOn()) {
            Object target = Contents.targetOf(dependency);
            if (target instanceof String path) {
                follow(model, path, source, found, mistakes);
            } else if (target instanceof Class<?> entity) {
                Model on = models.of(entity);
                if (on == null) {
                    mistakes.add(source + " depends on " + entity.getName()
                            + ", which is not an entity of LiveRecord's persistence unit. Name an entity class.");
                } else {
                    found.add(new PolicyDependency(model, on, List.of()));
                }
            }
        }
        return found;
    }

    private static void follow(
            Model model, String path, String source, List<PolicyDependency> found, Mistakes mistakes) {
        List<Association> steps = new ArrayList<>();
        Model at = model;
        for (String name : path.split("\\.", -1)) {
            Attribute attribute = at.attribute(name);
            Association association = attribute == null ? null : attribute.association();
            if (association == null) {
                List<String> valid = at.attributes().stream()
                        .filter(each -> each.association() != null)
                        .map(Attribute::name)
                        .toList();
                mistakes.add(source + " depends on " + Text.excerpt(path) + ", but " + at + " has no association "
                        + Text.excerpt(name) + "."
                        + (valid.isEmpty() ? " Use Dependency.on(Class) instead." : Text.suggestion(name, valid)));
                return;
            }
            steps.add(association);
            at = association.target();
            found.add(new PolicyDependency(model, at, List.copyOf(steps)));
        }
    }
}
