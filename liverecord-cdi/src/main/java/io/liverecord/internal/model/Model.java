package io.liverecord.internal.model;

import io.liverecord.LiveRecord;
import io.liverecord.internal.orm.Orm;
import io.liverecord.internal.tenant.TenantValues;
import io.liverecord.internal.tenant.Tenants;
import io.liverecord.internal.tenant.ThreadTenant;
import io.liverecord.internal.value.ProviderObject;
import io.liverecord.internal.value.Types;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One entity class, live or not. {@link ModelReader} completes it before {@link Models} is published. */
public final class Model {
    private final Class<?> type;
    private final String entityName;
    private final String name;
    private final @Nullable Model parent;
    private final Model root;
    private final boolean live;
    private final Tenants tenants;
    private final Map<String, Attribute> byName = new LinkedHashMap<>();
    private final Map<List<Attribute>, AttributeSet> sets;
    private List<Attribute> attributes = List.of();
    private List<Model> family = List.of();
    private @Nullable Attribute tenantAttribute;

    /** Those that have been logged about this family while the application runs. */
    final Set<String> warnings = ConcurrentHashMap.newKeySet();

    @Nullable
    Attribute id;

    @Nullable
    Attribute version;

    @Nullable
    Ids ids;

    Model(Class<?> type, String entityName, @Nullable Model parent, Tenants tenants) {
        this.tenants = tenants;
        LiveRecord annotation = type.getAnnotation(LiveRecord.class);
        this.type = type;
        this.entityName = entityName;
        this.name = annotation == null || annotation.name().isEmpty() ? entityName : annotation.name();
        this.parent = parent;
        this.root = parent == null ? this : parent.root;
        this.live = annotation != null || (parent != null && parent.live);
        this.sets = parent == null ? new ConcurrentHashMap<>() : parent.sets;
        List<Model> grown = new ArrayList<>(root.family);
        grown.add(this);
        root.family = List.copyOf(grown);
    }

    /** The name that clients use. */
    public String name() {
        return name;
    }

    public String entityName() {
        return entityName;
    }

    public Class<?> type() {
        return type;
    }

    public boolean isLive() {
        return live;
    }

    /** The nearest superclass that is an entity. */
    public @Nullable Model parent() {
        return parent;
    }

    public Model root() {
        return root;
    }

    /** Every model under the same root, each after its parent. */
    public List<Model> family() {
        return root.family;
    }

    /** Its own and those it inherits, the id first. */
    public List<Attribute> attributes() {
        return attributes;
    }

    /** "id" finds the id under any name, unless another attribute has that one. */
    public @Nullable Attribute attribute(String javaName) {
        Attribute named = byName.get(javaName);
        return named == null && javaName.equals("id") ? root.id : named;
    }

    /** Its own and inherited ones, also those inside embeddables. */
    public List<Association> associations() {
        return attributes.stream()
                .flatMap(Attribute::withNamedParts)
                .flatMap(attribute -> Stream.ofNullable(attribute.association()))
                .toList();
    }

    public Attribute id() {
        return Objects.requireNonNull(root.id);
    }

    /** The basic values of the id, in the order of their Java names. */
    public List<IdColumn> idColumns() {
        return ids().columns();
    }

    public @Nullable Attribute version() {
        return version != null || parent == null ? version : parent.version();
    }

    /** The attribute, or part of an embeddable, that has Hibernate's {@code @TenantId}. */
    public @Nullable Attribute tenantAttribute() {
        return tenantAttribute;
    }

    /** Whether an entity's {@code @TenantId} puts it out of this tenant's reach. With null, every tenant's is. */
    public boolean isOutsideTenant(Object entity, @Nullable String tenant) {
        if (tenantAttribute == null) {
            return false;
        }
        // Without a persistence unit, as in a test of a policy, a viewer need not have a tenant.
        return tenant == null
                ? tenants.exist()
                : !(TenantValues.isSame(tenantAttribute.read(entity), tenant) || tenants.isRoot(tenant));
    }

    /** Whether the thread's tenant must not learn of this entity. Hibernate keeps queries to a tenant, but not collections. */
    public boolean isOutsideThreadTenant(Object entity) {
        ThreadTenant current = tenantAttribute == null ? null : ThreadTenant.current();
        return current != null && isOutsideTenant(entity, current.name());
    }

    /** Those on the class and its superclasses, the nearest first. */
    public List<Annotation> annotations() {
        return Types.lineage(type).stream()
                .flatMap(each -> Stream.of(each.getDeclaredAnnotations()))
                .toList();
    }

    /** One of them, by its class's name. */
    public ProviderObject providerAnnotation(String name) {
        return ProviderObject.annotation(name, annotations());
    }

    /** Does not load a proxy. */
    public Key keyOf(Object entity) {
        Key key = keyIfAssigned(entity);
        if (key == null) {
            throw new IllegalArgumentException("This " + entityName + " has no id yet. Persist and flush it first.");
        }
        return key;
    }

    public @Nullable Key keyIfAssigned(Object entity) {
        return ids().ofEntity(this, entity);
    }

    public Key key(Object jpaId) {
        return ids().ofJpaId(this, jpaId);
    }

    /** From one value for each of {@link #idColumns()}. */
    public Key keyOfValues(List<?> values) {
        return ids().ofValues(this, values);
    }

    /** @throws io.liverecord.internal.Refusal if no record could have this id */
    public Key parseKey(String text) {
        return ids().parse(this, text);
    }

    /** Exactly these attributes of this family, or named parts of them. */
    public AttributeSet setOf(Collection<Attribute> members) {
        Set<Attribute> sorted = new TreeSet<>(Comparator.comparingInt(attribute -> attribute.index));
        sorted.addAll(members);
        members.forEach(member -> member.withNamedParts().skip(1).forEach(sorted::remove));
        return sorted.isEmpty() ? AttributeSet.NONE : sets.computeIfAbsent(List.copyOf(sorted), AttributeSet::new);
    }

    Ids ids() {
        return Objects.requireNonNull(root.ids);
    }

    void define(List<Attribute> all) {
        attributes = List.copyOf(all);
        all.forEach(attribute -> byName.put(attribute.name(), attribute));
    }

    void findTenantAttribute(List<Orm> providers) {
        tenantAttribute = attributes.stream()
                .flatMap(Model::withParts)
                .filter(each ->
                        providers.stream().anyMatch(orm -> orm.annotations().isTenantId(each.annotations())))
                .findFirst()
                .orElse(null);
    }

    private static Stream<Attribute> withParts(Attribute attribute) {
        return Stream.concat(Stream.of(attribute), attribute.parts().stream().flatMap(Model::withParts));
    }

    @Override
    public String toString() {
        return entityName;
    }
}
