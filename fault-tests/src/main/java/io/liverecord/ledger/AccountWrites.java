package io.liverecord.ledger;

import io.liverecord.LiveRecordPublisher;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceContext;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;

/** Each write keeps every team's sum, and says whether it found rows to work on. */
@ApplicationScoped
public class AccountWrites {
    private static final int FEWEST = 6;
    private static final int MOST = 20;

    @PersistenceContext
    private EntityManager entities;

    @Inject
    private Locks locks;

    @Inject
    private LiveRecordPublisher publisher;

    boolean transfer(JsonObject order) {
        List<Account> accounts = pick(order, 2, Integer.MAX_VALUE);
        for (int i = 1; i < accounts.size(); i++) {
            accounts.get(0).add(-order.getInt("amount"));
            accounts.get(i).add(order.getInt("amount"));
        }
        return accounts.size() > 1;
    }

    boolean transferInBulk(JsonObject order) {
        List<Long> ids =
                pick(order, 2, Integer.MAX_VALUE).stream().map(Account::getId).toList();
        for (int i = 0; i < ids.size(); i++) {
            entities.createQuery("update Account a set a.balance = a.balance + :amount where a.id = :id")
                    .setParameter("amount", order.getInt("amount") * (i == 0 ? 1L - ids.size() : 1L))
                    .setParameter("id", ids.get(i))
                    .executeUpdate();
        }
        publisher.changed(Account.class, ids);
        return !ids.isEmpty();
    }

    boolean open(JsonObject order) {
        List<Account> donors = pick(order, 1, MOST);
        if (donors.isEmpty()) {
            return false;
        }
        Account account = new Account(order.getInt("id"), donors.get(0).getTeam(), order.getString("name"));
        donors.get(0).add(-order.getInt("amount"));
        account.add(order.getInt("amount"));
        entities.persist(account);
        return true;
    }

    boolean close(JsonObject order) {
        List<Account> pair = pick(order, FEWEST, Integer.MAX_VALUE);
        if (pair.size() < 2) {
            return false;
        }
        pair.get(1).add(pair.get(0).getBalance());
        entities.remove(pair.get(0));
        return true;
    }

    /** The account goes to another team, and so to other viewers. Its balance stays behind. */
    boolean move(JsonObject order) {
        long target = order.getInt("target");
        locks.own(order.getInt("team"), target);
        List<Account> pair = pick(order, FEWEST, Integer.MAX_VALUE);
        if (pair.size() < 2) {
            return false;
        }
        long balance = pair.get(0).getBalance();
        pair.get(1).add(balance);
        pair.get(0).add(-balance);
        pair.get(0).setTeam(entities.find(Team.class, target));
        return true;
    }

    boolean describe(JsonObject order) {
        List<Account> accounts = pick(order, 1, Integer.MAX_VALUE);
        Integer grade = order.isNull("grade") ? null : order.getInt("grade");
        accounts.forEach(account -> account.describe(order.getString("name"), grade));
        return !accounts.isEmpty();
    }

    boolean post(JsonObject order) {
        List<Account> accounts = pick(order, 1, Integer.MAX_VALUE);
        if (!accounts.isEmpty()) {
            entities.persist(new Posting(order.getInt("id"), accounts.get(0), order.getInt("amount")));
        }
        return !accounts.isEmpty();
    }

    /** Hands one account's oldest posting to another account, or deletes it if only one was picked. */
    boolean repost(JsonObject order) {
        List<Account> accounts = pick(order, 1, Integer.MAX_VALUE);
        if (accounts.isEmpty()) {
            return false;
        }
        List<Posting> oldest = entities.createQuery(
                        "select p from Posting p where p.account.id = :id order by p.id", Posting.class)
                .setParameter("id", accounts.get(0).getId())
                .setMaxResults(1)
                .getResultList();
        for (Posting posting : oldest) {
            if (accounts.size() == 1) {
                entities.remove(posting);
            } else {
                posting.setAccount(accounts.get(1));
            }
        }
        return !oldest.isEmpty();
    }

    /** Locks the accounts that the order picks by index. None if the team has too few or too many. */
    private List<Account> pick(JsonObject order, int fewest, int most) {
        long team = order.getInt("team");
        locks.share(team);
        List<Long> ids = entities.createQuery(
                        "select a.id from Account a where a.team.id = :team and a.vault = :vault order by a.id",
                        Long.class)
                .setParameter("team", team)
                .setParameter("vault", order.getBoolean("vault", false))
                .getResultList();
        if (ids.size() < fewest || ids.size() > most) {
            return List.of();
        }
        List<Long> picked = order.getJsonArray("picks").getValuesAs(JsonNumber.class).stream()
                .map(pick -> ids.get(pick.intValue() % ids.size()))
                .distinct()
                .toList();
        // In the order of their ids, against deadlocks. One may have been deleted meanwhile.
        return new TreeSet<>(picked)
                .stream()
                        .map(id -> entities.find(Account.class, id, LockModeType.PESSIMISTIC_WRITE))
                        .filter(Objects::nonNull)
                        .sorted(Comparator.comparing(account -> picked.indexOf(account.getId())))
                        .toList();
    }
}
