package io.liverecord.internal.policy;

import io.liverecord.Dependency;
import io.liverecord.internal.Contents;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.Text;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
        for (String rest = path; rest != null; ) {
            Association association = first(at, rest);
            if (association == null) {
                List<String> valid = at.associations().stream()
                        .map(each -> each.attribute().path())
                        .toList();
                mistakes.add(source + " depends on " + Text.excerpt(path) + ", but " + at + " has no association "
                        + Text.excerpt(rest) + "."
                        + (valid.isEmpty() ? " Use Dependency.on(Class) instead." : Text.suggestion(rest, valid)));
                return;
            }
            rest = association.restOf(rest);
            steps.add(association);
            at = association.target();
            found.add(new PolicyDependency(model, at, List.copyOf(steps)));
        }
    }

    private static @Nullable Association first(Model model, String path) {
        return model.associations().stream()
                .filter(each -> (path + ".").startsWith(each.attribute().path() + "."))
                .findFirst()
                .orElse(null);
    }
}
