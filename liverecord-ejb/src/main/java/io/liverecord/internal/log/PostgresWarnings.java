package io.liverecord.internal.log;

import io.liverecord.internal.capture.CapturedModels;
import io.liverecord.internal.capture.MappedTable;
import io.liverecord.internal.capture.Tables;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.persistence.Jdbc;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What PostgreSQL does to the tables of captured models that the mappings do not say. */
final class PostgresWarnings {
    /** A name that is no table's, such as the query of a view entity, would make to_regclass fail. */
    private static final Pattern NAME =
            Pattern.compile("([\\p{L}_][\\p{L}\\p{N}_$]*|\"[^\"]+\")(\\.([\\p{L}_][\\p{L}\\p{N}_$]*|\"[^\"]+\"))?");

    /** The pairs of tables where deleting from the second changes the first, and no trigger of ours reports it. */
    private static final String CASCADES = """
            WITH mapped AS (SELECT to_regclass(name) AS oid, place FROM unnest(?::text[]) WITH ORDINALITY t(name, place))
            SELECT child.place, parent.place, c.conname FROM pg_constraint c
            JOIN mapped child ON child.oid = c.conrelid JOIN mapped parent ON parent.oid = c.confrelid
            WHERE c.contype = 'f' AND c.confdeltype IN ('c', 'n', 'd')
            AND NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.conrelid AND tgname ~ '^live_record_[0-9a-f]{16}$')
            ORDER BY 1, 2, 3""";

    private static final String ROW_SECURITY = """
            SELECT place FROM unnest(?::text[]) WITH ORDINALITY t(name, place)
            JOIN pg_class c ON c.oid = to_regclass(name) WHERE c.relrowsecurity ORDER BY place""";

    private record Cascade(MappedTable child, MappedTable parent, String constraint) {}

    private final Jdbc jdbc;
    private final CapturedModels captured;
    private final List<MappedTable> tables;

    PostgresWarnings(Jdbc jdbc, Tables all, CapturedModels captured) {
        this.jdbc = jdbc;
        this.captured = captured;
        this.tables = all.all().stream()
                .filter(table -> NAME.matcher(table.name()).matches())
                .toList();
    }

    List<String> find() {
        return Stream.concat(unseenCascades(), rowSecurity()).distinct().toList();
    }

    private Stream<String> rowSecurity() {
        return jdbc.query(ROW_SECURITY, row -> table(row, 1), names()).stream()
                .filter(table -> table.model().family().stream().anyMatch(Model::isLive))
                .map(table ->
                        table.holder() + " is in the table " + table.name() + ", which has row security. LiveRecord"
                                + " reads on pooled connections that have no viewer's role or settings, so every viewer gets the same"
                                + " rows: all, none or another tenant's. Put the same condition into the policy's scope, and let"
                                + " the data source's role read every row when nothing is set.");
    }

    private Stream<String> unseenCascades() {
        return jdbc
                .query(CASCADES, row -> new Cascade(table(row, 1), table(row, 2), row.getString(3)), names())
                .stream()
                .filter(this::isUnseen)
                .map(cascade -> cascade.child().holder() + " changes unseen when the database follows its foreign key "
                        + cascade.constraint() + " from a deleted "
                        + cascade.parent().model().entityName()
                        + ". Cascade the removal in JPA, declare it with @OnDelete or @CascadeOnDelete, or watch the table "
                        + cascade.child().name() + " with the trigger.");
    }

    /** The collection, secondary and subclass tables of a record go with that record, which is reported. */
    private boolean isUnseen(Cascade cascade) {
        Model child = cascade.child().model();
        Model parent = cascade.parent().model();
        return captured.contains(child)
                && (child != parent || cascade.child().equals(cascade.parent()))
                && !captured.followsRemoval(parent, child);
    }

    private MappedTable table(ResultSet row, int column) throws SQLException {
        return tables.get(row.getInt(column) - 1);
    }

    private Object names() {
        return tables.stream().map(MappedTable::name).toArray(String[]::new);
    }
}
