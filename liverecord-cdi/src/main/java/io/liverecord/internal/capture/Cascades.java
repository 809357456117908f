package io.liverecord.internal.capture;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.orm.Orms;
import jakarta.persistence.CascadeType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinColumns;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What else changes when a record is removed, without the provider writing it: the rows that the mapping has the
 * database delete or update, and the collections that list a record that is only marked as deleted.
 */
public final class Cascades {
    private static final Pattern ACTION = Pattern.compile("on\\s+delete\\s+(cascade|set)", Pattern.CASE_INSENSITIVE);

    private record Effect(Model on, boolean removes) {}

    private final Map<Model, Set<Effect>> effects = new HashMap<>();
    private final Map<Model, Set<Model>> listedBy = new HashMap<>();
    private final Map<Model, Set<Model>> reached = new HashMap<>();

    Cascades(Models models, Set<Model> captured) {
        models.all().forEach(model -> model.attributes().forEach(this::read));
        for (Model model : models.all()) {
            Set<Model> found = new HashSet<>();
            follow(model.root(), isSoftDeleted(model), new HashSet<>(), found);
            found.retainAll(captured);
            reached.put(model, Set.copyOf(found));
        }
    }

    /** The captured roots that may change when a record of this model is removed. */
    public Set<Model> ofRemoving(Model model) {
        return reached.getOrDefault(model, Set.of());
    }

    /** Whether JPA itself removes this association's records along with their holder, and so calls the listener. */
    static boolean removesInJpa(Attribute attribute, Model target) {
        Association link = attribute.association();
        return link != null
                && link.target().root() == target.root()
                && Stream.of("OneToMany", "OneToOne")
                        .map(name -> attribute.providerAnnotation("jakarta.persistence." + name))
                        .anyMatch(mapping -> mapping.ask("orphanRemoval").isTrue()
                                || (mapping.ask("cascade").value() instanceof CascadeType[] types
                                        && Stream.of(types)
                                                .anyMatch(type ->
                                                        type == CascadeType.ALL || type == CascadeType.REMOVE)));
    }

    static boolean isSoftDeleted(Model model) {
        return model.family().stream()
                .anyMatch(each -> Orms.annotations().anyMatch(orm -> orm.deletesSoftly(each.annotations())));
    }

    /** @param isUnseen whether the record leaves the collections that list it without their owners being written */
    private void follow(Model removed, boolean isUnseen, Set<Model> visited, Set<Model> found) {
        if (isUnseen) {
            found.addAll(listedBy.getOrDefault(removed, Set.of()));
        }
        if (visited.add(removed)) {
            for (Effect effect : effects.getOrDefault(removed, Set.of())) {
                found.add(effect.on());
                if (effect.removes()) {
                    follow(effect.on(), true, visited, found);
                }
            }
        }
    }

    private void read(Attribute attribute) {
        if (attribute.kind() != Attribute.Kind.DERIVED_ID) {
            attribute.parts().forEach(this::read);
        }
        Association link = attribute.association();
        if (link == null) {
            return;
        }
        Model source = link.source().root();
        Model target = link.target().root();
        if (link.isMany() && link.isOwner()) {
            listedBy.computeIfAbsent(target, unused -> new HashSet<>()).add(source);
        }
        String action = declaredAction(attribute);
        if (action.isEmpty()) {
            return;
        }
        boolean removes = action.equals("CASCADE");
        if (link.isMany() && hasJoinTable(link)) {
            // Only rows of the join table go, and they are a part of the owning side's record.
            add(link.isOwner() ? target : source, link.isOwner() ? source : target, false);
        } else if (link.isMany() || !link.isOwner()) {
            add(source, target, removes);
        } else {
            add(target, source, removes);
        }
    }

    private void add(Model removed, Model affected, boolean removes) {
        effects.computeIfAbsent(removed, unused -> new HashSet<>()).add(new Effect(affected, removes));
    }

    private static boolean hasJoinTable(Association link) {
        Attribute owning = link.owningAttribute();
        return owning.kind() == Attribute.Kind.TO_MANY
                && owning.property().annotation(JoinColumn.class) == null
                && owning.property().annotation(JoinColumns.class) == null;
    }

    /** CASCADE, another name if the database updates the rows, or empty if it leaves them alone. */
    private static String declaredAction(Attribute attribute) {
        Optional<String> byProvider = Orms.annotations()
                .map(orm -> orm.onDelete(attribute.annotations()))
                .filter(action -> !action.isEmpty())
                .findFirst();
        if (byProvider.isPresent()) {
            return byProvider.get();
        }
        JoinColumn column = attribute.property().annotation(JoinColumn.class);
        JoinColumns columns = attribute.property().annotation(JoinColumns.class);
        Matcher defined = ACTION.matcher(
                (column == null ? "" : column.foreignKey().foreignKeyDefinition() + " " + column.columnDefinition())
                        + (columns == null ? "" : columns.foreignKey().foreignKeyDefinition()));
        return defined.find() ? defined.group(1).toUpperCase(Locale.ROOT) : "";
    }
}
