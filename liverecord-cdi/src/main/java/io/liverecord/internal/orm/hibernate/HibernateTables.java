package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.capture.CapturedModels;
import io.liverecord.internal.capture.ChildTable;
import io.liverecord.internal.capture.KeyColumns;
import io.liverecord.internal.capture.Tables;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.IdColumn;
import io.liverecord.internal.model.Model;
import jakarta.persistence.EntityManagerFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.metamodel.MappingMetamodel;
import org.hibernate.metamodel.mapping.EntityIdentifierMapping;
import org.hibernate.metamodel.mapping.ForeignKeyDescriptor;
import org.hibernate.metamodel.mapping.ModelPart;
import org.hibernate.metamodel.mapping.PluralAttributeMapping;
import org.hibernate.metamodel.mapping.SelectableMapping;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.persister.entity.EntityPersister;
import org.jspecify.annotations.Nullable;

/** Reads the {@link Tables} from Hibernate's mapping model. Loaded only where Hibernate is the provider. */
final class HibernateTables {
    private final MappingMetamodel metamodel;
    private final CapturedModels captured;
    private final Tables tables = new Tables();
    private final Map<String, ChildTable> byRole = new HashMap<>();

    HibernateTables(SessionFactoryImplementor factory, CapturedModels captured) {
        this.metamodel = factory.getMappingMetamodel();
        this.captured = captured;
        metamodel.forEachEntityDescriptor(this::readEntity);
        metamodel.forEachCollectionDescriptor(this::readCollection);
    }

    static Tables read(EntityManagerFactory factory, CapturedModels captured) {
        return new HibernateTables(factory.unwrap(SessionFactoryImplementor.class), captured).tables;
    }

    Tables tables() {
        return tables;
    }

    @Nullable
    ChildTable childrenOf(CollectionPersister collection) {
        return byRole.get(collection.getRole());
    }

    private void readEntity(EntityPersister entity) {
        Model model = captured.models().of(entity.getMappedClass());
        if (model != null) {
            for (Object table : entity.getPropertySpaces()) {
                tables.add(table.toString(), model, "");
            }
            tables.addKey(entity.getIdentifierTableName(), key(model, entity, entity.getIdentifierMapping()));
        }
    }

    private void readCollection(CollectionPersister collection) {
        EntityPersister owner = collection.getOwnerEntityPersister();
        Model parent = captured.models().of(owner.getMappedClass());
        if (parent == null) {
            return;
        }
        if (collection.isOneToMany()) {
            readChildren(collection, parent);
        } else if (!collection.isInverse()) {
            String attribute =
                    collection.getRole().substring(owner.getEntityName().length() + 1);
            tables.add(collection.getAttributeMapping().getKeyDescriptor().getKeyTable(), parent, attribute);
        }
    }

    private void readChildren(CollectionPersister collection, Model parent) {
        PluralAttributeMapping attribute = collection.getAttributeMapping();
        EntityPersister element = metamodel.getEntityDescriptor(
                attribute.getElementDescriptor().getJavaType().getJavaTypeClass());
        Model child = captured.models().of(element.getMappedClass());
        if (child == null) {
            return;
        }
        ForeignKeyDescriptor join = attribute.getKeyDescriptor();
        List<String> order = attribute.getIndexDescriptor() == null
                ? List.of()
                : columns(attribute.getIndexDescriptor()).stream()
                        .filter(column -> !column.isFormula())
                        .map(SelectableMapping::getSelectionExpression)
                        .toList();
        List<String> link =
                Stream.concat(names(join.getKeyPart()).stream(), order.stream()).toList();
        KeyColumns parentKey = join.getTargetPart() instanceof EntityIdentifierMapping
                        || names(join.getTargetPart())
                                .equals(names(
                                        collection.getOwnerEntityPersister().getIdentifierMapping()))
                ? key(parent, collection.getOwnerEntityPersister(), join.getKeyPart())
                : new KeyColumns(parent, names(join.getKeyPart()), values -> null);
        ChildTable children = new ChildTable(
                join.getKeyTable(),
                childKey(child, element, join.getKeyTable()),
                parentKey,
                link,
                captured.contains(child) && readsAny(child, collection.isInverse() ? order : link),
                captured.contains(parent) && !collection.isInverse());
        if (children.childReadsLink() || children.parentListsChildren()) {
            tables.add(children);
            byRole.put(collection.getRole(), children);
        }
    }

    /** The table of a joined subclass may have other names for the id's columns. */
    private static KeyColumns childKey(Model child, EntityPersister element, String table) {
        KeyColumns id = key(child, element, element.getIdentifierMapping());
        List<String> names = new ArrayList<>();
        element.forEachMutableTable(mapping -> {
            if (mapping.getTableName().equals(table)) {
                mapping.getKeyDetails().getKeyColumns().forEach(column -> names.add(column.getColumnName()));
            }
        });
        return names.size() == id.names().size() ? new KeyColumns(child, names, id.reader()) : id;
    }

    private boolean readsAny(Model child, List<String> link) {
        List<SelectableMapping> read = new ArrayList<>();
        for (Model model : child.family()) {
            metamodel.getEntityDescriptor(model.type()).forEachAttributeMapping(attribute -> {
                // Hibernate adds attributes of its own for a link that may not be null, which are no part of a record.
                if (!attribute.isPluralAttributeMapping() && model.attribute(attribute.getAttributeName()) != null) {
                    read.addAll(columns(attribute));
                }
            });
        }
        return read.stream()
                .anyMatch(column -> link.stream()
                        .anyMatch(
                                name -> column.isFormula() || name.equalsIgnoreCase(column.getSelectionExpression())));
    }

    /** The values are those of JDBC, so they make a key only if the id is stored as it is and in the key's order. */
    private static KeyColumns key(Model model, EntityPersister entity, ModelPart holder) {
        List<SelectableMapping> id = columns(entity.getIdentifierMapping());
        List<IdColumn> parts = model.idColumns();
        boolean isPlain = id.size() == parts.size()
                && IntStream.range(0, id.size()).allMatch(i -> {
                    Attribute part = parts.get(i).attribute();
                    return !part.isConverted()
                            && (id.size() == 1 || id.get(i).getSelectableName().equals(part.name()));
                });
        return new KeyColumns(model, names(holder), values -> isPlain ? model.keyOfValues(values) : null);
    }

    private static List<String> names(ModelPart part) {
        return columns(part).stream()
                .map(SelectableMapping::getSelectionExpression)
                .toList();
    }

    private static List<SelectableMapping> columns(ModelPart part) {
        List<SelectableMapping> columns = new ArrayList<>();
        part.forEachSelectable((position, column) -> columns.add(column));
        return columns;
    }
}
