package io.liverecord.internal.log;

import io.liverecord.internal.capture.BlindSpots;
import io.liverecord.internal.capture.CapturedModels;
import io.liverecord.internal.capture.OrmCapture;
import io.liverecord.internal.capture.Tables;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.deploy.Exposures;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.vendors.Databases;
import jakarta.persistence.EntityManagerFactory;
import java.util.ArrayList;
import java.util.List;

/** What the mappings and the database show that would leave a client with something other than an authorised read. */
final class DeploymentWarnings {
    private DeploymentWarnings() {}

    /** Each warning begins with the entity or attribute that it is about, and ends with the fix. */
    static List<String> find(
            EntityManagerFactory factory, Transactions transactions, Catalog catalog, CapturedModels captured) {
        Tables tables = OrmCapture.of(captured).tables(factory, captured);
        List<String> warnings = new ArrayList<>(BlindSpots.find(captured, tables));
        warnings.addAll(transactions.commit(manager -> {
            Jdbc jdbc = new Jdbc(manager);
            return new TableWarnings(Databases.of(jdbc, false), jdbc, tables, captured).find();
        }));
        // A policy may query, so it is asked in a transaction that keeps nothing.
        warnings.addAll(transactions.discard(manager -> Exposures.find(catalog)));
        return warnings;
    }
}
