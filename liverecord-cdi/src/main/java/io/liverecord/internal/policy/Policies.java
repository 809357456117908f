package io.liverecord.internal.policy;

import io.liverecord.Attributes;
import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import io.liverecord.WritePolicy;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.orm.Proxies;
import jakarta.json.JsonValue;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Asks the application's policies, and lets their exceptions through. An unknown attribute name in an answer is a {@link
 * Mistakes.Found}. Nothing of a model that is not live is visible.
 */
public final class Policies {
    private final Models models;
    private final Map<Model, Rule> rules;
    private final Map<Model, AttributeSet> filterOnly = new HashMap<>();
    private final Set<Model> capturedRoots = new HashSet<>();
    private final List<PolicyDependency> dependencies;

    /** @throws Mistakes.Found naming each mistake and its fix */
    public Policies(Models models, List<PolicyBean> beans) {
        Mistakes mistakes = new Mistakes();
        this.models = models;
        this.rules = Rules.assign(models, beans, mistakes);
        Set<PolicyDependency> found = new LinkedHashSet<>();
        for (Model model : models.all()) {
            filterOnly.put(model, AttributeNames.exactly(model, filterOnlyNames(model, models, mistakes)));
            if (model.isLive()) {
                capturedRoots.add(model.root());
                Rule rule = Objects.requireNonNull(rules.get(model));
                // A dependency of a model covers its subclasses.
                if (!rule.equals(rules.get(model.parent()))) {
                    found.addAll(Dependencies.of(model, rule, models, mistakes));
                }
            }
        }
        dependencies = List.copyOf(found);
        dependencies.forEach(dependency -> capturedRoots.add(dependency.on().root()));
        mistakes.throwIfAny();
    }

    public static Policies of(Models models, List<? extends RecordPolicy<?>> policies) {
        return new Policies(models, policies.stream().map(PolicyBean::of).toList());
    }

    public Models models() {
        return models;
    }

    /** By the policy of the entity's own class. Ignores the scope. */
    public AttributeSet visible(Object entity, Viewer viewer) {
        Object record = Proxies.unwrap(entity);
        Model model = models.ofEntity(record);
        if (lacksTenant(model, viewer) || model.isOutsideTenant(record, viewer.tenant())) {
            return AttributeSet.NONE;
        }
        Rule rule = rule(model);
        return rule.names().resolve(model, rule.policy().visibleAttributes(record, viewer));
    }

    /** What the policy promises that the viewer sees of every record in its scope. */
    public AttributeSet visibleInScope(Model model, Viewer viewer) {
        return resolve(model, policy(model).visibleInScope(viewer));
    }

    /** Whether the policy has a {@code visibleAttributes} of its own, which can treat each record differently. */
    public boolean judgesRecords(Model model) {
        return rule(model).judgesRecords();
    }

    /** With any attribute, the id is queryable too. */
    public AttributeSet queryable(Model model, Viewer viewer) {
        return resolve(model, policy(model).queryableAttributes(viewer));
    }

    public AttributeSet filterOnly(Model model) {
        return Objects.requireNonNull(filterOnly.get(model));
    }

    public Where scope(Model model, Viewer viewer) {
        if (lacksTenant(model, viewer)) {
            return Where.none();
        }
        return Objects.requireNonNull(policy(model).scope(viewer), "A policy's scope must not be null");
    }

    /** @throws io.liverecord.internal.Refusal for an unknown name or unusable arguments */
    public Where namedScope(Model model, String name, List<JsonValue> arguments, Viewer viewer) {
        return rule(model).scopes().call(model, name, arguments, viewer);
    }

    /** Whether changes are logged: its family has a live model, or a policy depends on it. */
    public boolean isCaptured(Model model) {
        return capturedRoots.contains(model.root());
    }

    public List<PolicyDependency> dependencies() {
        return dependencies;
    }

    /** The policy for records of exactly this class. */
    public RecordPolicy<Object> policy(Model model) {
        return rule(model).policy();
    }

    /** What the lists of an annotation show, whatever the record and the viewer. */
    public AttributeSet visibleToAll(Model model) {
        return resolve(model, rule(model).listed());
    }

    /** What the viewer may give to a new record. */
    public Set<Attribute> settable(Model model, Viewer viewer) {
        Attributes names = !lacksTenant(model, viewer) && policy(model) instanceof WritePolicy<Object> writing
                ? writing.writableAttributes(viewer)
                : Attributes.none();
        return Writable.onCreate(model, names, resolve(model, names));
    }

    /** What the viewer may change on a record, if it may change the record. */
    public Set<Attribute> changeable(Object record, Viewer viewer) {
        Model model = models.ofEntity(record);
        Attributes names = policy(model) instanceof WritePolicy<Object> writing
                ? writing.writableAttributes(record, viewer)
                : Attributes.none();
        return Writable.onUpdate(model, resolve(model, names));
    }

    private boolean lacksTenant(Model model, Viewer viewer) {
        return viewer.tenant() == null && models.tenants().own(model.type());
    }

    private AttributeSet resolve(Model model, Attributes names) {
        return rule(model).names().resolve(model, names);
    }

    private Rule rule(Model model) {
        return Objects.requireNonNull(rules.get(model));
    }

    private static Attributes filterOnlyNames(Model model, Models models, Mistakes mistakes) {
        Model parent = model.parent();
        Attributes inherited = parent == null ? Attributes.none() : filterOnlyNames(parent, models, mistakes);
        LiveRecord annotation = model.type().getAnnotation(LiveRecord.class);
        if (annotation == null) {
            return inherited;
        }
        new AttributeNames(Rule.sourceOf(model.type()), model.type(), models)
                .unknown(Attributes.of(annotation.filterOnly()))
                .forEach(mistakes::add);
        return inherited.and(annotation.filterOnly());
    }
}
