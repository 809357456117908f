package io.liverecord.internal.reading;

import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How large each model's rows have been of late, so that reads are bounded in bytes and not only in rows. */
final class RowSizes {
    private static final int PAGE_BYTES = 1 << 20;
    private static final int SMALLEST_PAGE = 2;
    private static final int LARGEST_PAGE = 2_000;
    private static final int BYTES_PER_ATTRIBUTE = 24;
    private static final int ROWS_REMEMBERED = 2_000;
    private static final int ROWS_SAMPLED = 64;

    private record Average(double bytes, int rows) {
        /** Careful, until the first rows are seen. */
        static final Average UNKNOWN = new Average(16 * 1024, 1);

        Average with(double otherBytes, int otherRows) {
            double mean = (bytes * rows + otherBytes * otherRows) / (rows + otherRows);
            // A full page of larger rows is more likely the start of many than an outlier.
            boolean grew = otherBytes > mean && otherBytes * otherRows > 2 * PAGE_BYTES && otherRows > SMALLEST_PAGE;
            return grew
                    ? new Average(otherBytes, otherRows)
                    : new Average(mean, Math.min(rows + otherRows, ROWS_REMEMBERED));
        }
    }

    private final Map<Model, Average> byRoot = new HashMap<>();

    void observe(Model model, List<Object> entities) {
        if (entities.isEmpty()) {
            return;
        }
        int stride = 1 + entities.size() / ROWS_SAMPLED;
        long bytes = 0;
        int sampled = 0;
        for (int i = 0; i < entities.size(); i += stride, sampled++) {
            bytes += weigh(model, entities.get(i));
        }
        synchronized (this) {
            byRoot.put(model.root(), averageOf(model).with((double) bytes / sampled, entities.size()));
        }
    }

    synchronized int pageSize(Model model) {
        return (int) Math.max(SMALLEST_PAGE, Math.min(LARGEST_PAGE, PAGE_BYTES / averageOf(model).bytes));
    }

    synchronized long bytesOf(Model model, int rows) {
        return (long) (averageOf(model).bytes * rows);
    }

    private Average averageOf(Model model) {
        return byRoot.getOrDefault(model.root(), Average.UNKNOWN);
    }

    private static long weigh(Model model, Object entity) {
        long bytes = 0;
        for (Attribute attribute : model.attributes()) {
            Class<?> type = attribute.javaType();
            Object value = type == String.class || type == byte[].class ? attribute.read(entity) : null;
            bytes += BYTES_PER_ATTRIBUTE
                    + (value instanceof String text ? text.length() : value instanceof byte[] data ? data.length : 0);
        }
        return bytes;
    }
}
