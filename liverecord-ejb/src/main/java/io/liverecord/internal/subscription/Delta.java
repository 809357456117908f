package io.liverecord.internal.subscription;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.reading.Row;
import java.util.List;

/** The records that joined and left a window, or one level of its includes. */
public record Delta(List<Row> entered, List<Key> left) {}
