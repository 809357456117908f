package io.liverecord.internal.capture;

import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.orm.Orms;
import jakarta.persistence.OrderBy;
import java.lang.annotation.Annotation;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The mappings whose records can change through a write to something else, which capture cannot trace. */
public final class BlindSpots {
    private final CapturedModels captured;
    private final Set<String> warnings = new LinkedHashSet<>();

    private BlindSpots(CapturedModels captured) {
        this.captured = captured;
    }

    /** Each warning begins with the entity or attribute that it is about, and ends with the fix. */
    public static List<String> find(CapturedModels captured, Tables tables) {
        BlindSpots spots = new BlindSpots(captured);
        spots.checkSharedTables(tables.all());
        for (Model model : captured.models().all()) {
            if (captured.contains(model)) {
                spots.checkEntity(model);
            }
        }
        return List.copyOf(spots.warnings);
    }

    private void checkSharedTables(List<MappedTable> tables) {
        for (MappedTable table : tables) {
            String others = tables.stream()
                    .filter(other -> other.name().equalsIgnoreCase(table.name()) && other.model() != table.model())
                    .map(MappedTable::holder)
                    .collect(Collectors.joining(" or "));
            if (captured.contains(table.model()) && !others.isEmpty()) {
                warn(
                        table.holder(),
                        "a write through " + others + ", which maps the same table " + table.name(),
                        table.model());
            }
        }
    }

    private void checkEntity(Model model) {
        if (model.parent() == null) {
            checkSubqueries(model.entityName(), model.annotations(), model);
        }
        model.attributes().stream()
                .filter(attribute -> attribute.model() == model)
                .forEach(this::checkAttribute);
    }

    private void checkAttribute(Attribute attribute) {
        checkSubqueries(attribute.toString(), attribute.annotations(), attribute.model());
        Association link = attribute.association();
        if (link != null && link.isMany() && attribute.travels() && dependsOnElements(attribute, link.target())) {
            warn(
                    attribute.toString(),
                    "an update of a " + link.target().entityName() + " that changes which ids it lists or their order",
                    attribute.model());
        }
        if (attribute.kind() == Attribute.Kind.EMBEDDED) {
            attribute.parts().forEach(this::checkAttribute);
        }
    }

    private static boolean dependsOnElements(Attribute attribute, Model target) {
        OrderBy order = attribute.property().annotation(OrderBy.class);
        String byId = "(?i)\\s*(" + Pattern.quote(target.id().name()) + ")?\\s*(asc|desc)?\\s*";
        return (order != null && !order.value().matches(byId))
                || SortedSet.class.isAssignableFrom(attribute.javaType())
                || Orms.annotations()
                        .anyMatch(orm -> orm.restrictsOrSorts(attribute.annotations())
                                || orm.restrictsRows(target.annotations()));
    }

    private void checkSubqueries(String subject, List<Annotation> annotations, Model model) {
        Orms.annotations()
                .flatMap(orm -> orm.subqueries(annotations).stream())
                .forEach(name -> warn(subject, "a write to the tables that its @" + name + " reads", model));
    }

    private void warn(String subject, String cause, Model model) {
        warnings.add(subject + " changes unseen after " + cause + ". In such a transaction, call publisher.changed("
                + model.type().getSimpleName() + ".class, ids).");
    }
}
