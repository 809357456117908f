package io.liverecord.internal.capture;

import io.liverecord.internal.model.Model;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The SQL that a provider made of a JPQL or Criteria insert, update or delete. It is read as SQL, because one such
 * query may write to several tables, and only the SQL says which.
 *
 * @param lastParameters gives the values of that many parameters from the end of the statement, in their order
 */
public record BulkStatement(String sql, IntFunction<List<@Nullable Object>> lastParameters) {
    /** On some databases a DELETE names its table's alias before FROM. */
    private static final Pattern WRITE =
            Pattern.compile("\\b(insert into|update|delete(?: \\w+)? from|merge into)\\s+", Pattern.CASE_INSENSITIVE);

    /** A last condition that is the whole of the outermost WHERE: Hibernate's without brackets, EclipseLink's with. */
    private static final Pattern BY_COLUMN =
            Pattern.compile(" (?:where (?:(\\w+)\\.)?([^\\s.=()]+)(=\\?| in \\([?,]+\\))"
                    + "|WHERE \\(([^\\s.=()]+)( = \\?| IN \\([?, ]+\\))\\))$");

    public static boolean mayWrite(String sql) {
        return WRITE.matcher(sql).find();
    }

    public ChangeSet changes(Tables tables, CapturedModels captured) {
        ChangeSet found = new ChangeSet();
        for (Matcher write = WRITE.matcher(sql); write.find(); ) {
            String verb = write.group(1).toLowerCase(Locale.ROOT);
            for (MappedTable table : tables.all()) {
                if (isNameAt(table.name(), write.end())) {
                    noteTable(table, verb, write.end() + table.name().length(), tables, captured, found);
                }
            }
            for (ChildTable children : tables.children()) {
                if (children.parentListsChildren()
                        && isNameAt(children.table(), write.end())
                        && (!verb.equals("update")
                                || children.linkColumns().stream().anyMatch(this::mayAssign))) {
                    found.suspect(children.parent().model());
                }
            }
        }
        return found;
    }

    private void noteTable(
            MappedTable table, String verb, int afterName, Tables tables, CapturedModels captured, ChangeSet found) {
        Model model = table.model();
        boolean deletes = verb.startsWith("delete");
        if (table.attribute().isEmpty() && (deletes || Cascades.isSoftDeleted(model))) {
            captured.cascades().ofRemoving(model).forEach(found::suspect);
        }
        if (!captured.contains(model)) {
            return;
        }
        KeyColumns key = tables.keyOf(table.name(), model);
        List<@Nullable Object> ids =
                key != null && (deletes || verb.equals("update")) ? ids(key, afterName) : List.of();
        if (key == null || ids.isEmpty()) {
            found.suspect(model);
            return;
        }
        if (ids.stream().anyMatch(String.class::isInstance)) {
            found.noteNamedByText(model);
        }
        // The statement may not have matched every id, and an update stands for a row that may be new or gone.
        ids.forEach(id -> key.note(EntryKind.UPDATE, Collections.singletonList(id), found));
    }

    /** The ids that the statement is restricted to, as Jakarta Data's deleteById is; empty if it has other conditions. */
    private List<@Nullable Object> ids(KeyColumns key, int afterName) {
        Matcher where = BY_COLUMN.matcher(sql);
        if (key.names().size() != 1 || !where.find()) {
            return List.of();
        }
        String alias = where.group(1);
        String column = where.group(2) != null ? where.group(2) : where.group(4);
        String parameters = where.group(3) != null ? where.group(3) : where.group(5);
        if (!column.equalsIgnoreCase(key.names().get(0))
                || (alias != null && !sql.startsWith(" " + alias + " ", afterName))
                || assignment(column)
                        .matcher(sql)
                        .region(afterName, where.start())
                        .find()) {
            return List.of();
        }
        return lastParameters.apply(
                (int) parameters.chars().filter(each -> each == '?').count());
    }

    private boolean mayAssign(String column) {
        return assignment(column).matcher(sql).find();
    }

    /** Also finds a comparison, which at worst reports more than has changed. */
    private static Pattern assignment(String column) {
        return Pattern.compile("(?<!\\w)" + Pattern.quote(column) + "\\s*[=,)]", Pattern.CASE_INSENSITIVE);
    }

    private boolean isNameAt(String table, int start) {
        int end = start + table.length();
        return sql.regionMatches(true, start, table, 0, table.length())
                && (end == sql.length() || " (,".indexOf(sql.charAt(end)) >= 0);
    }
}
