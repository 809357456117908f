package io.liverecord.internal.write;

import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import org.jspecify.annotations.Nullable;

/** The kind of the database's default collation, by which a client places its pending writes. */
@ApplicationScoped
public class Collation {
    @Inject
    private Transactions transactions;

    private volatile @Nullable Boolean linguistic;

    /** Whether text is ordered as in a dictionary, and not by code point. It asks the database once. */
    public boolean isLinguistic() {
        Boolean known = linguistic;
        if (known == null) {
            known = transactions.commit(Collation::isLinguistic);
            linguistic = known;
        }
        return known;
    }

    static boolean isLinguistic(EntityManager manager) {
        return new Jdbc(manager)
                .query("SELECT 'a' < 'B'", row -> row.getBoolean(1))
                .get(0);
    }
}
