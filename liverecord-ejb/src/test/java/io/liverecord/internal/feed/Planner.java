package io.liverecord.internal.feed;

import io.liverecord.Attributes;
import io.liverecord.Channel;
import io.liverecord.Dependency;
import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;
import io.liverecord.ReportsTo;
import io.liverecord.Viewer;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Boards of cards with memos. A draft card, with its memos, and every card's secret are for Ann and admins alone. */
public final class Planner {
    private Planner() {}

    @Channel
    public static class BoardChannel {}

    @Entity(name = "Board")
    @LiveRecord(visible = "name")
    @ReportsTo(channel = BoardChannel.class)
    public static class Board {
        @Id
        public long id;

        public String name;
    }

    @Entity(name = "Card")
    @LiveRecord
    @ReportsTo(channel = BoardChannel.class, via = "board")
    @ReportsTo(stream = "cards")
    public static class Card {
        @Id
        public long id;

        public String title;
        public String secret;
        public boolean draft;
        public boolean locked;

        @ManyToOne(fetch = FetchType.LAZY)
        public Board board;

        Attributes visibleTo(Viewer viewer) {
            if ((viewer.is("ann") && !locked) || viewer.hasRole("admin")) {
                return Attributes.of("title", "secret");
            }
            return draft ? Attributes.none() : Attributes.of("title");
        }
    }

    @Entity(name = "Memo")
    @LiveRecord
    @ReportsTo(channel = BoardChannel.class, via = "card.board")
    public static class Memo {
        @Id
        public String id;

        @ManyToOne(fetch = FetchType.LAZY)
        public Card card;
    }

    public static class CardPolicy implements RecordPolicy<Card> {
        @Override
        public Attributes visibleAttributes(Card card, Viewer viewer) {
            return card.visibleTo(viewer);
        }

        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            return viewer.isSignedIn() ? Attributes.of("title") : Attributes.none();
        }
    }

    public static class MemoPolicy implements RecordPolicy<Memo> {
        @Override
        public Attributes visibleAttributes(Memo memo, Viewer viewer) {
            return memo.card.visibleTo(viewer).contains("title") ? Attributes.of("card") : Attributes.none();
        }

        @Override
        public List<Dependency> dependsOn() {
            return List.of(Dependency.on("card"));
        }
    }

    public static TestLog open(Stack stack, Map<String, String> settings) {
        return TestLog.on(stack, Board.class, Card.class, Memo.class)
                .policies(new CardPolicy(), new MemoPolicy())
                .roles("admin")
                .settings(settings)
                .open();
    }

    /** Leaves the empty boards 1 and 2, and an empty log. */
    public static void reset(TestLog log) {
        log.sql("""
                DELETE FROM Memo; DELETE FROM Card; DELETE FROM Board;
                DELETE FROM live_record_update; DELETE FROM live_record_receipt;
                UPDATE live_record_head SET log_position = 0;
                INSERT INTO Board (id, name) VALUES (1, 'one'), (2, 'two')""");
        log.factory().getCache().evictAll();
        log.signIn(null);
    }

    public static Card addCard(EntityManager manager, long id, long board, String title) {
        Card card = new Card();
        card.id = id;
        card.title = title;
        card.board = manager.find(Board.class, board);
        manager.persist(card);
        return card;
    }

    public static void addMemo(EntityManager manager, String id, long card) {
        Memo memo = new Memo();
        memo.id = id;
        memo.card = manager.find(Card.class, card);
        manager.persist(memo);
    }

    public static void addCard(TestLog log, long id, String title) {
        log.write(manager -> addCard(manager, id, 1, title));
    }

    public static void edit(TestLog log, long card, Consumer<Card> change) {
        log.write(manager -> change.accept(manager.find(Card.class, card)));
    }

    public static void remove(TestLog log, long card) {
        log.write(manager -> manager.remove(manager.find(Card.class, card)));
    }
}
