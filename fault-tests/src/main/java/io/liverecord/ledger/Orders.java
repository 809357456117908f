package io.liverecord.ledger;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;

/** Carries out one order of a test in one transaction. */
@ApplicationScoped
public class Orders {
    /** Thrown to roll back. */
    static final class Withdrawn extends RuntimeException {
        private static final long serialVersionUID = 1;

        Withdrawn() {
            super(null, null, false, false);
        }
    }

    @PersistenceContext
    private EntityManager entities;

    @Inject
    private AccountWrites accounts;

    @Inject
    private RightsWrites rights;

    @Inject
    private PaperWrites papers;

    @Inject
    private ItemWrites items;

    /** Whether it wrote anything. An order with {@code rollback} is flushed and then withdrawn. */
    @Transactional
    public boolean carryOut(JsonObject order) {
        entities.setProperty("eclipselink.tenant-id", TenantFilter.current());
        boolean wrote =
                switch (order.getString("kind")) {
                    case "transfer" -> accounts.transfer(order);
                    case "transferInBulk" -> accounts.transferInBulk(order);
                    case "open" -> accounts.open(order);
                    case "close" -> accounts.close(order);
                    case "move" -> accounts.move(order);
                    case "describe" -> accounts.describe(order);
                    case "post" -> accounts.post(order);
                    case "repost" -> accounts.repost(order);
                    case "describeTeam" -> rights.describeTeam(order);
                    case "grant" -> rights.grant(order);
                    case "reassign" -> rights.reassign(order);
                    case "setAuditor" -> rights.setAuditor(order);
                    case "signOut" -> rights.signOut(order);
                    case "filePaper" -> papers.file(order);
                    case "revisePaper" -> papers.revise(order);
                    case "handOverPaper" -> papers.handOver(order);
                    case "shredPaper" -> papers.shred(order);
                    case "restock" -> items.restock(order);
                    case "restockShelves" -> items.restockShelves(order);
                    default -> throw new IllegalArgumentException("Unknown order " + order.get("kind"));
                };
        if (order.getBoolean("rollback", false)) {
            entities.flush();
            throw new Withdrawn();
        }
        return wrote;
    }
}
