package io.liverecord.internal.log;

import io.liverecord.internal.capture.CapturedModels;
import io.liverecord.internal.capture.MappedTable;
import io.liverecord.internal.capture.Tables;
import io.liverecord.internal.database.Database;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.persistence.Jdbc;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the database does to the tables of captured models that the mappings do not say. */
final class TableWarnings {
    /** A name that is no table's, such as the query of a view entity, would make the database's look-up fail. */
    private static final Pattern NAME = Pattern.compile(
            "([\\p{L}_][\\p{L}\\p{N}_$]*|\"[^\"]+\"|`[^`]+`)(\\.([\\p{L}_][\\p{L}\\p{N}_$]*|\"[^\"]+\"|`[^`]+`))?");

    private record Cascade(MappedTable child, MappedTable parent, String constraint, boolean firesTriggers) {}

    private final Database database;
    private final Jdbc jdbc;
    private final CapturedModels captured;
    private final List<MappedTable> tables;

    TableWarnings(Database database, Jdbc jdbc, Tables all, CapturedModels captured) {
        this.database = database;
        this.jdbc = jdbc;
        this.captured = captured;
        this.tables = all.all().stream()
                .filter(table -> NAME.matcher(table.name()).matches())
                .toList();
    }

    /** @throws IllegalStateException naming the fix, if a snapshot would not hold for one of the tables */
    List<String> find() {
        database.requireTransactional(
                jdbc,
                tables.stream()
                        .filter(table -> captured.contains(table.model()))
                        .map(MappedTable::name)
                        .toList());
        return Stream.concat(unseenCascades(), rowSecurity()).distinct().toList();
    }

    private Stream<String> rowSecurity() {
        return database.withRowSecurity(jdbc, names()).stream()
                .map(tables::get)
                .filter(table -> table.model().family().stream().anyMatch(Model::isLive))
                .map(table ->
                        table.holder() + " is in the table " + table.name() + ", which has row security. LiveRecord"
                                + " reads on pooled connections that have no viewer's role or settings, so every viewer gets the same"
                                + " rows: all, none or another tenant's. Put the same condition into the policy's scope, and let"
                                + " the data source's role read every row when nothing is set.");
    }

    private Stream<String> unseenCascades() {
        return database.unwatchedCascades(jdbc, names()).stream()
                .map(key -> new Cascade(
                        tables.get(key.child()), tables.get(key.parent()), key.constraint(), key.firesTriggers()))
                .filter(this::isUnseen)
                .map(cascade -> cascade.child().holder() + " changes unseen when the database follows its foreign key "
                        + cascade.constraint() + " from a deleted "
                        + cascade.parent().model().entityName()
                        + ". Cascade the removal in JPA, "
                        + (cascade.firesTriggers()
                                ? "declare it with @OnDelete or @CascadeOnDelete, or watch the table "
                                        + cascade.child().name() + " with the trigger."
                                : "or declare it with @OnDelete or @CascadeOnDelete."));
    }

    /** The collection, secondary and subclass tables of a record go with that record, which is reported. */
    private boolean isUnseen(Cascade cascade) {
        Model child = cascade.child().model();
        Model parent = cascade.parent().model();
        return captured.contains(child)
                && (child != parent || cascade.child().equals(cascade.parent()))
                && !captured.followsRemoval(parent, child);
    }

    private List<String> names() {
        return tables.stream().map(MappedTable::name).toList();
    }
}
