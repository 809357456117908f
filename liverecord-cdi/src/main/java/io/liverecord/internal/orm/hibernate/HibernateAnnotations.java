package io.liverecord.internal.orm.hibernate;

import io.liverecord.internal.orm.OrmAnnotations;
import io.liverecord.internal.value.ProviderObject;
import jakarta.persistence.metamodel.Metamodel;
import java.lang.annotation.Annotation;
import java.sql.Types;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads them by name, because the annotations differ between versions, and Hibernate may be absent. */
final class HibernateAnnotations implements OrmAnnotations {
    private static final String PACKAGE = "org.hibernate.annotations.";
    /** The value of {@code SqlTypes.JSON}. */
    private static final int JSON = 3001;

    private static final Pattern SUBQUERY = Pattern.compile("\\bselect\\b", Pattern.CASE_INSENSITIVE);

    @Override
    public boolean isTenantId(List<Annotation> attribute) {
        return hasAny(attribute, "TenantId");
    }

    @Override
    public boolean isStructured(List<Annotation> attribute) {
        return named("JdbcTypeCode", attribute)
                .anyMatch(code ->
                        code.ask("value").value() instanceof Integer type && (type == JSON || type == Types.SQLXML));
    }

    @Override
    public boolean deletesSoftly(List<Annotation> entity) {
        return hasAny(entity, "SoftDelete", "SQLDelete");
    }

    @Override
    public String onDelete(List<Annotation> association) {
        String action = ProviderObject.annotation(PACKAGE + "OnDelete", association)
                .ask("action")
                .text();
        return action.equals("CASCADE") || action.startsWith("SET") ? action : "";
    }

    @Override
    public List<String> subqueries(List<Annotation> entityOrAttribute) {
        Stream<String> formulas = Stream.of("Formula", "JoinFormula")
                .filter(name -> named(name, entityOrAttribute)
                        .anyMatch(formula ->
                                SUBQUERY.matcher(formula.ask("value").text()).find()));
        return Stream.concat(Stream.of("Subselect").filter(name -> hasAny(entityOrAttribute, name)), formulas)
                .toList();
    }

    @Override
    public boolean restrictsRows(List<Annotation> entity) {
        return hasAny(entity, "SQLRestriction", "Where");
    }

    @Override
    public boolean restrictsOrSorts(List<Annotation> collection) {
        return hasAny(collection, "SQLRestriction", "Where", "SQLOrder", "OrderBy");
    }

    @Override
    public List<String> sessionFilters(Metamodel metamodel, List<Annotation> entityOrAttribute) {
        return Stream.of("Filter", "FilterJoinTable")
                .flatMap(kind -> Stream.concat(
                        named(kind, entityOrAttribute),
                        named(kind + "s", entityOrAttribute).flatMap(all -> all.ask("value").list().stream())))
                .map(filter -> filter.ask("name").text())
                .filter(name -> !name.isEmpty() && !isAutoEnabled(metamodel, name))
                .map(name -> "the Hibernate @Filter \"" + name + "\"")
                .toList();
    }

    private static boolean isAutoEnabled(Metamodel metamodel, String filter) {
        return HibernateOrm.factoryOf(metamodel)
                .ask("getFilterDefinition", filter)
                .ask("isAutoEnabled")
                .isTrue();
    }

    private static boolean hasAny(List<Annotation> among, String... names) {
        return Stream.of(names).flatMap(name -> named(name, among)).findAny().isPresent();
    }

    private static Stream<ProviderObject> named(String name, List<Annotation> among) {
        return among.stream()
                .filter(each -> each.annotationType().getName().equals(PACKAGE + name))
                .map(ProviderObject::new);
    }
}
