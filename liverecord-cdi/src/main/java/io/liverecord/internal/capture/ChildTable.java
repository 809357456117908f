package io.liverecord.internal.capture;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The table of a one-to-many collection's elements, where the collection has its join, order and map key columns. A
 * write for the parent can change the child's record there, and a write for the child can change the parent's list of
 * ids. A provider calls its listeners only for the entity that it writes for, so this class finds the other.
 *
 * @param linkColumns the join, order and map key columns
 * @param childReadsLink whether the child is captured, and maps a column that the collection writes
 * @param parentListsChildren whether the parent is captured and owns the collection, so that its record has the ids
 */
public record ChildTable(
        String table,
        KeyColumns child,
        KeyColumns parent,
        List<String> linkColumns,
        boolean childReadsLink,
        boolean parentListsChildren) {

    /** Before the collection updates the link of one child, or the links of all the children of one parent. */
    public void beforeLinking(BoundRow row, ChangeSet into) {
        if (row.hasValues(child.names())) {
            if (childReadsLink) {
                child.note(EntryKind.UPDATE, row.values(child.names()), into);
            }
            noteFormerParent(row, into);
        } else if (childReadsLink) {
            noteChildren(EntryKind.UPDATE, row, into);
        }
    }

    /** Before the child itself inserts or updates its row. */
    public void beforeSaving(BoundRow row, boolean isInsert, ChangeSet into) {
        if (parentListsChildren && row.hasAny(linkColumns)) {
            if (!isInsert) {
                noteFormerParent(row, into);
            }
            parent.note(EntryKind.UPDATE, row.values(parent.names()), into);
        }
    }

    /** Before a statement takes the child out of whichever collection it is in. */
    public void noteFormerParent(BoundRow row, ChangeSet into) {
        if (!parentListsChildren) {
            return;
        }
        if (row.hasValues(child.names())) {
            row.select(parent.names(), table, child.names()).forEach(key -> parent.note(EntryKind.UPDATE, key, into));
        } else {
            into.addWhole(parent.model());
        }
    }

    /**
     * Before one statement changes all the children of a parent, which may never have been loaded.
     *
     * @return how many there are
     */
    public int noteChildren(EntryKind kind, BoundRow row, ChangeSet into) {
        if (!row.hasValues(parent.names())) {
            into.addWhole(child.model());
            return 0;
        }
        List<List<@Nullable Object>> children = row.select(child.names(), table, parent.names());
        children.forEach(key -> child.note(kind, key, into));
        return children.size();
    }
}
