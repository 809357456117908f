package io.liverecord.internal.feed;

import static io.liverecord.internal.feed.Planner.addCard;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.feed.Planner.Board;
import io.liverecord.internal.feed.Planner.Card;
import jakarta.json.JsonObject;
import jakarta.persistence.EntityManager;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Random transactions, batches, rounds and resyncs. A client that applies each message must end on the database. */
class FeedConvergenceTest extends OnPlanner {
    private static final int CARDS = 8;

    private final Random random = new Random(5);
    private final Map<String, String> titles = new HashMap<>();
    private int version;

    @Test
    void aClientEndsOnTheDatabaseAndNeverGoesBack() {
        Listener bob = node.watch(1, "bob");
        Map<String, String> newest = new HashMap<>();
        for (int episode = 0; episode < 12; episode++) {
            for (int i = 0; i < 4; i++) {
                if (random.nextInt(3) == 0) {
                    log.publisher().batch(() -> random.ints(3).forEach(unused -> step()));
                } else {
                    step();
                }
            }
            bob.take().forEach(message -> apply(message, newest));
            assertThat(titles).isEqualTo(visibleTitles());
        }
        assertThat(newest).hasSize(CARDS);
    }

    private void step() {
        log.write(manager -> random.ints(1, CARDS + 1).distinct().limit(2).forEach(id -> change(manager, id)));
        switch (random.nextInt(8)) {
            case 0 -> log.publisher().reauthorize("bob");
            case 1 -> log.publisher().changed(Card.class);
            case 2, 3 -> node.engine.turn();
            case 4, 5, 6 -> node.engine.cycle();
            default -> {}
        }
    }

    private void change(EntityManager manager, long id) {
        Card card = manager.find(Card.class, id);
        String title = "%04d".formatted(++version);
        if (card == null) {
            addCard(manager, id, 1, title);
            return;
        }
        switch (random.nextInt(6)) {
            case 0 -> manager.remove(card);
            case 1 -> card.draft = !card.draft;
            case 2 -> card.board = manager.find(Board.class, 1L + random.nextInt(2));
            case 3 -> card.secret = title;
            default -> card.title = title;
        }
    }

    private void apply(JsonObject message, Map<String, String> newest) {
        assertThat(summary(message)).isNotEmpty();
        message.getJsonObject("payload")
                .forEach((section, models) -> models.asJsonObject()
                        .getOrDefault("Card", JsonObject.EMPTY_JSON_OBJECT)
                        .asJsonObject()
                        .forEach((id, record) -> {
                            if (section.equals("deletes")) {
                                titles.remove(id);
                                return;
                            }
                            String title = record.asJsonObject().getString("title");
                            assertThat(title).isGreaterThanOrEqualTo(newest.getOrDefault(id, ""));
                            assertThat(titles.put(id, title) == null).isEqualTo(section.equals("creates"));
                            newest.put(id, title);
                        }));
    }

    private static Map<String, String> visibleTitles() {
        String query = "SELECT c.id, c.title FROM Card c WHERE c.board.id = 1 AND c.draft = false";
        return log.compute(manager -> manager.createQuery(query, Object[].class).getResultList()).stream()
                .collect(Collectors.toMap(row -> row[0].toString(), row -> (String) row[1]));
    }
}
