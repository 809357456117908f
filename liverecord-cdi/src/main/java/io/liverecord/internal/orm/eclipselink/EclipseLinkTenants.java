package io.liverecord.internal.orm.eclipselink;

import io.liverecord.LiveRecord;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.tenant.TenantValues;
import io.liverecord.internal.tenant.Tenants;
import io.liverecord.internal.value.ProviderObject;
import io.liverecord.internal.value.Types;
import jakarta.persistence.EntityManager;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.Metamodel;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * EclipseLink's {@code @Multitenant}, which compares a column with a property of the entity manager. Works by
 * reflection, because Open Liberty hides EclipseLink's classes from applications.
 */
final class EclipseLinkTenants extends Tenants {
    /** @param property the name of the entity manager's property that holds the column's value */
    private record Discriminator(Class<?> entity, String property, Class<?> type, boolean isInPrimaryKey) {}

    private final String property;
    private final TenantValues values;
    private final Set<Class<?>> repeatingIds;
    private final @Nullable String ofUnit;

    private EclipseLinkTenants(List<Discriminator> columns, @Nullable String ofUnit) {
        super(entitiesOf(columns.stream()));
        this.property = columns.get(0).property();
        this.values = TenantValues.of(columns.get(0).type());
        this.repeatingIds = entitiesOf(columns.stream().filter(Discriminator::isInPrimaryKey));
        this.ofUnit = ofUnit;
    }

    static Tenants read(Metamodel metamodel) {
        List<Discriminator> columns = new ArrayList<>();
        metamodel.getEntities().forEach(entity -> addColumns(entity, columns));
        if (columns.isEmpty()) {
            return NONE;
        }
        ProviderObject unit = new ProviderObject(metamodel).field("session");
        Set<String> properties =
                columns.stream().map(Discriminator::property).collect(Collectors.toCollection(TreeSet::new));
        if (properties.size() > 1) {
            // A property that persistence.xml sets is the same for all viewers.
            properties.removeIf(name -> unit.ask("getProperty", name).value() != null);
            columns.removeIf(column -> !properties.contains(column.property()));
        }
        if (properties.size() > 1 && columns.stream().anyMatch(column -> isLive(column.entity()))) {
            throw new Mistakes.Found("LiveRecord cannot start: the tenant columns take their values from " + properties
                    + ", and a viewer has one tenant. Use one contextProperty, or set the others in persistence.xml.");
        }
        if (properties.size() != 1) {
            return NONE;
        }
        Object ofUnit = unit.ask("getProperty", columns.get(0).property()).value();
        return new EclipseLinkTenants(columns, Objects.toString(ofUnit, null));
    }

    static List<String> separateTables(Metamodel metamodel) {
        List<String> ways = new ArrayList<>();
        // A unit that is not shared, or that names the tenant itself, will only ever have that one.
        ProviderObject ofUnit = new ProviderObject(metamodel).ask("getProject").ask("getMultitenantPolicy");
        if (ofUnit.ask("shouldUseSharedEMF").isTrue()) {
            ways.add("The persistence unit has a schema per tenant, through eclipselink.multitenant.strategy");
        }
        for (EntityType<?> entity : metamodel.getEntities()) {
            ProviderObject policy =
                    new ProviderObject(entity).ask("getDescriptor").ask("getMultitenantPolicy");
            if (policy.ask("isTablePerMultitenantPolicy").isTrue()
                    && !policy.ask("hasContextTenant").isTrue()
                    && isLive(entity.getJavaType())) {
                ways.add(entity.getJavaType().getName()
                        + " has a table or a schema per tenant, through @Multitenant(TABLE_PER_TENANT)");
            }
        }
        return ways;
    }

    @Override
    public void confine(EntityManager manager, @Nullable String tenant) {
        Object value = tenant == null ? values.nobody() : values.parse(tenant);
        manager.setProperty(property, value);
        // The session that runs the statements may have copied the entity manager's properties when it began.
        new ProviderObject(manager.getDelegate())
                .ask("getUnitOfWork")
                .ask("getParent")
                .ask("setProperty", property, value);
    }

    @Override
    public @Nullable String ofProvider() {
        return ofUnit;
    }

    @Override
    public boolean hasProviderTenant() {
        return ofUnit != null;
    }

    @Override
    public String canonical(String tenant) {
        return values.parse(tenant).toString();
    }

    @Override
    public boolean repeatIds(Class<?> entity) {
        return repeatingIds.contains(entity);
    }

    /** The tenant whose rows a session of EclipseLink reads and writes. */
    @Nullable
    Object ofSession(ProviderObject session) {
        return session.ask("getProperty", property).value();
    }

    private static void addColumns(EntityType<?> entity, List<Discriminator> into) {
        ProviderObject own = new ProviderObject(entity).ask("getDescriptor");
        ProviderObject descriptor = own.ask("hasInheritance").isTrue()
                ? own.ask("getInheritancePolicy").ask("getRootParentDescriptor")
                : own;
        ProviderObject policy = descriptor.ask("getMultitenantPolicy");
        if (!(policy.ask("getTenantDiscriminatorFields").value() instanceof Map<?, ?> fields)) {
            return;
        }
        if (!policy.field("includeTenantCriteria").isTrue()) {
            requireNotLive(entity.getJavaType());
            return;
        }
        fields.forEach((field, property) -> {
            ProviderObject mapped = descriptor.ask("getObjectBuilder").ask("getFieldClassification", field);
            Object type = mapped.or(new ProviderObject(field).ask("getType")).value();
            into.add(new Discriminator(
                    entity.getJavaType(),
                    property.toString(),
                    type instanceof Class<?> known
                            ? MethodType.methodType(known).wrap().returnType()
                            : String.class,
                    descriptor.ask("getPrimaryKeyFields").list().contains(new ProviderObject(field))));
        });
    }

    private static void requireNotLive(Class<?> entity) {
        if (isLive(entity)) {
            throw new Mistakes.Found("LiveRecord cannot start: EclipseLink adds no condition on the tenant to queries"
                    + " for " + entity.getName() + ", so each viewer would get every tenant's rows."
                    + " Use @Multitenant(SINGLE_TABLE) without includeCriteria = false.");
        }
    }

    private static boolean isLive(Class<?> entity) {
        return Types.lineage(entity).stream().anyMatch(each -> each.isAnnotationPresent(LiveRecord.class));
    }

    private static Set<Class<?>> entitiesOf(Stream<Discriminator> columns) {
        return columns.map(Discriminator::entity).collect(Collectors.toSet());
    }
}
