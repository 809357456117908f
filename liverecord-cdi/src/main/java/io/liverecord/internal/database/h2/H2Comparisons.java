package io.liverecord.internal.database.h2;

import io.liverecord.internal.database.Comparisons;

/** For VARCHAR_IGNORECASE and CHAR. */
final class H2Comparisons implements Comparisons {
    @Override
    public String exact(String column) {
        return "CAST(" + column + " AS VARCHAR_CASESENSITIVE)";
    }

    /** Only a CHAR equals itself with one more space. */
    @Override
    public String unpadded(String column) {
        return "CASE WHEN %1$s = CONCAT(%1$s, ' ') THEN RTRIM(%2$s) ELSE %2$s END".formatted(column, exact(column));
    }

    @Override
    public boolean backtracksInLike() {
        return true;
    }
}
