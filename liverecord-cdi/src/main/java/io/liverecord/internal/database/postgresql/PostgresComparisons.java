package io.liverecord.internal.database.postgresql;

import io.liverecord.internal.database.Comparisons;

/** For citext, CHAR and nondeterministic collations. */
final class PostgresComparisons implements Comparisons {
    /** CONCAT makes plain text of any type, and unlike a cast it keeps the padding of a CHAR. */
    @Override
    public String exact(String column) {
        return "(CONCAT(" + column + ") COLLATE \"C\")";
    }

    /** Under the collation "C", LOWER would change only ASCII. */
    @Override
    public String exactLower(String column) {
        return "(LOWER(CONCAT(" + column + ")) COLLATE \"C\")";
    }

    @Override
    public String unpadded(String column) {
        return "CAST(" + column + " AS text)";
    }
}
