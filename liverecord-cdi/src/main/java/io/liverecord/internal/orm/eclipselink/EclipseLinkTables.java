package io.liverecord.internal.orm.eclipselink;

import io.liverecord.internal.capture.CapturedModels;
import io.liverecord.internal.capture.ChildTable;
import io.liverecord.internal.capture.KeyColumns;
import io.liverecord.internal.capture.Tables;
import io.liverecord.internal.model.Association;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.value.ProviderObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the {@link Tables} from EclipseLink's descriptors. Works by reflection, because Open Liberty hides
 * EclipseLink's classes from applications.
 */
final class EclipseLinkTables {
    /**
     * A one-to-many mapping, with the {@code DatabaseField}s under which EclipseLink's rows hold its values.
     *
     * @param sourceFields the parent's own columns that the join columns refer to, in the order of {@code joinFields}
     */
    record Link(
            ChildTable children,
            List<ProviderObject> idFields,
            List<ProviderObject> joinFields,
            List<ProviderObject> sourceFields,
            List<ProviderObject> linkFields) {}

    private final ProviderObject session;
    private final ProviderObject platform;
    private final CapturedModels captured;
    private final Tables tables = new Tables();
    private final List<Link> inverseJoinTables = new ArrayList<>();
    private final List<Link> links = new ArrayList<>();
    private final Map<Model, List<Link>> byChild = new HashMap<>();

    EclipseLinkTables(ProviderObject session, CapturedModels captured) {
        this.session = session;
        this.platform = session.ask("getDatasourcePlatform");
        this.captured = captured;
        for (Model model : captured.models().all()) {
            ProviderObject descriptor = descriptorOf(model);
            List<ProviderObject> own = descriptor.ask("getTables").list();
            own.forEach(table -> tables.add(tableName(table), model, ""));
            if (!own.isEmpty()) {
                tables.addKey(
                        tableName(own.get(0)),
                        key(model, descriptor.ask("getPrimaryKeyFields").list()));
            }
            readMappings(model, descriptor, "");
        }
    }

    /** The unit's server session. */
    static ProviderObject sessionOf(EntityManagerFactory factory) {
        try (EntityManager manager = factory.createEntityManager()) {
            return new ProviderObject(manager.getDelegate()).ask("getDatabaseSession");
        }
    }

    Tables tables() {
        return tables;
    }

    /** The one-to-many mappings whose elements are of this family. */
    List<Link> linksTo(Model child) {
        return byChild.getOrDefault(child.root(), List.of());
    }

    /** The join tables as their inverse sides see them: the "children" are the records that own the association. */
    List<Link> inverseJoinTables() {
        return inverseJoinTables;
    }

    List<Link> links() {
        return links;
    }

    String columnName(ProviderObject field) {
        return field.ask("getNameDelimited", platform.value()).text();
    }

    private void readMappings(Model model, ProviderObject descriptor, String path) {
        ProviderObject inherited = model.parent() == null ? new ProviderObject(null) : descriptorOf(model.parent());
        for (ProviderObject mapping : descriptor.ask("getMappings").list()) {
            String name = mapping.ask("getAttributeName").text();
            if (path.isEmpty()
                    && inherited.ask("getMappingForAttributeName", name).value() != null
                    && !descriptor.ask("hasTablePerClassPolicy").isTrue()) {
                continue;
            }
            ProviderObject table = mapping.ask("getRelationTable").or(mapping.ask("getReferenceTable"));
            if (mapping.ask("isAggregateObjectMapping").isTrue()) {
                readMappings(model, mapping.ask("getReferenceDescriptor"), path + name + ".");
            } else if (mapping.ask("isAggregateCollectionMapping").isTrue()) {
                for (ProviderObject each :
                        mapping.ask("getReferenceDescriptor").ask("getTables").list()) {
                    tables.add(tableName(each), model, path + name);
                }
            } else if (mapping.ask("isOneToManyMapping").isTrue()) {
                readChildren(model, mapping, !isInverse(model, path + name));
            } else if (table.value() != null && !isInverse(model, path + name)) {
                tables.add(tableName(table), model, path + name);
            } else if (table.value() != null) {
                readInverseJoinTable(model, mapping);
            }
        }
    }

    /** EclipseLink does not keep the mappedBy of every kind of mapping, so the model is asked. */
    private static boolean isInverse(Model model, String path) {
        Attribute attribute = model.attribute(path);
        Association link = attribute == null ? null : attribute.association();
        return link != null && !link.isOwner();
    }

    private void readInverseJoinTable(Model inverse, ProviderObject mapping) {
        Model owner = targetOf(mapping);
        if (owner == null || !captured.contains(owner)) {
            return;
        }
        ProviderObject join = mapping.ask("getRelationTableMechanism");
        List<ProviderObject> source = join.ask("getSourceKeyFields").list();
        List<ProviderObject> toInverse = join.ask("getSourceRelationKeyFields").list();
        List<ProviderObject> toOwner = join.ask("getTargetRelationKeyFields").list();
        ChildTable rows = new ChildTable(
                tableName(join.ask("getRelationTable")),
                foreignKey(owner, join.ask("getTargetKeyFields").list(), toOwner),
                foreignKey(inverse, source, toInverse),
                List.of(),
                true,
                false);
        inverseJoinTables.add(new Link(rows, toOwner, toInverse, source, List.of()));
    }

    private @Nullable Model targetOf(ProviderObject mapping) {
        return mapping.ask("getReferenceClass").value() instanceof Class<?> type
                ? captured.models().of(type)
                : null;
    }

    private void readChildren(Model parent, ProviderObject mapping, boolean isOwner) {
        Model child = targetOf(mapping);
        List<ProviderObject> join = mapping.ask("getTargetForeignKeyFields").list();
        if (child == null || join.isEmpty()) {
            return;
        }
        List<ProviderObject> order = new ArrayList<>(mapping.ask("getContainerPolicy")
                .ask("getIdentityFieldsForMapKey")
                .list());
        if (mapping.ask("getListOrderField").value() != null) {
            order.add(mapping.ask("getListOrderField"));
        }
        List<ProviderObject> link = Stream.concat(join.stream(), order.stream()).toList();
        List<ProviderObject> source = mapping.ask("getSourceKeyFields").list();
        List<ProviderObject> id = idFieldsIn(join.get(0).ask("getTable"), descriptorOf(child));
        ChildTable children = new ChildTable(
                tableName(join.get(0).ask("getTable")),
                key(child, id),
                foreignKey(parent, source, join),
                link.stream().map(this::columnName).toList(),
                captured.contains(child) && readsAny(child, isOwner ? link : order),
                captured.contains(parent) && isOwner);
        tables.add(children);
        Link found = new Link(children, id, join, source, link);
        links.add(found);
        byChild.computeIfAbsent(child.root(), unused -> new ArrayList<>()).add(found);
    }

    /** A secondary table, or that of a joined subclass, has id columns of its own. */
    private static List<ProviderObject> idFieldsIn(ProviderObject table, ProviderObject descriptor) {
        ProviderObject copies =
                descriptor.ask("getAdditionalTablePrimaryKeyFields").ask("get", table.value());
        return descriptor.ask("getPrimaryKeyFields").list().stream()
                .map(field -> copies.ask("get", field.value()).or(field))
                .toList();
    }

    private KeyColumns foreignKey(Model parent, List<ProviderObject> source, List<ProviderObject> join) {
        List<String> referenced = source.stream().map(this::columnName).toList();
        List<Integer> places = descriptorOf(parent).ask("getPrimaryKeyFields").list().stream()
                .map(field -> referenced.indexOf(columnName(field)))
                .toList();
        return places.contains(-1) || places.size() != join.size()
                ? new KeyColumns(parent, join.stream().map(this::columnName).toList(), values -> null)
                : key(parent, places.stream().map(join::get).toList());
    }

    private boolean readsAny(Model child, List<ProviderObject> link) {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        link.forEach(field -> names.add(columnName(field)));
        return child.family().stream()
                .flatMap(model -> descriptorOf(model).ask("getMappings").list().stream())
                .flatMap(mapping -> mapping.ask("getFields").list().stream())
                .anyMatch(field -> names.contains(columnName(field)));
    }

    /** @param fields in the order of the descriptor's primary key, from which EclipseLink makes the id */
    private KeyColumns key(Model model, List<ProviderObject> fields) {
        ProviderObject descriptor = descriptorOf(model);
        List<ProviderObject> primary = descriptor.ask("getPrimaryKeyFields").list();
        return new KeyColumns(model, fields.stream().map(this::columnName).toList(), values -> {
            @Nullable Object[] typed = new Object[values.size()];
            for (int i = 0; i < typed.length; i++) {
                ProviderObject type = descriptor
                        .ask("getObjectBuilder")
                        .ask("getFieldClassification", primary.get(i).value());
                typed[i] = platform.ask("convertObject", values.get(i), type.value())
                        .value();
            }
            Object id = descriptor
                    .ask("getCMPPolicy")
                    .ask("createPrimaryKeyInstanceFromPrimaryKeyValues", session.value(), new int[] {0}, typed)
                    .value();
            return id == null ? null : model.key(id);
        });
    }

    private ProviderObject descriptorOf(Model model) {
        return session.ask("getDescriptorForAlias", model.entityName());
    }

    private String tableName(ProviderObject table) {
        return table.ask("getQualifiedNameDelimited", platform.value()).text();
    }
}
