package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.Rows;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The present rows of some changes, read per model when first asked for. */
public final class ChangedRows {
    private final ChangedRecords changes;
    private final Rows rows;
    private final Map<Model, List<Row>> byModel = new HashMap<>();

    public ChangedRows(ChangedRecords changes, Rows rows) {
        this.changes = changes;
        this.rows = rows;
    }

    public ChangedRecords changes() {
        return changes;
    }

    /** A changed record of a sibling class is among them, as a row that does not exist. */
    public List<Row> of(Model model) {
        return byModel.computeIfAbsent(model, asked -> {
            List<Key> keys = keysOf(model);
            rows.load(keys);
            return keys.stream().map(rows::get).toList();
        });
    }

    public List<Key> keysOf(Model model) {
        return changes.of(model).keySet().stream().map(key -> key.as(model)).toList();
    }

    ChangeCause causeOf(Row row) {
        Model root = row.key().model().root();
        return changes.of(root).getOrDefault(row.key().as(root), ChangeCause.RELATED);
    }
}
