package io.liverecord.internal.gem;

import static io.liverecord.internal.feed.Planner.addCard;
import static io.liverecord.internal.feed.Planner.edit;
import static io.liverecord.internal.feed.Planner.remove;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.internal.cable.CableSubscription;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.feed.Planner;
import io.liverecord.internal.feedchannel.RecordAllowance;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import java.io.StringReader;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The races and limits that a real socket cannot provoke at will. {@code GemIT} has the plain cases. */
class GemProtocolTest {
    private static final String RELOAD = "{'action':'sync_records'}";
    private static TestLog log;

    private TestEngine engine;
    private GemSocket socket;
    private GemClient client = new GemClient(new RecordAllowance(10_000));

    @BeforeAll
    static void open() {
        log = Planner.open(Stack.ECLIPSELINK_H2, Map.of());
    }

    @AfterAll
    static void close() {
        log.close();
    }

    @BeforeEach
    void start() {
        Planner.reset(log);
        engine = new TestEngine(log);
        socket = new GemSocket(engine.viewer("ann"));
    }

    @Test
    void aChangeBetweenARowAndItsSubscriptionIsNotLost() {
        confirmed(publications());
        addCard(log, 1, "a");
        addCard(log, 2, "a");
        assertThat(heard()).hasSize(2);
        edit(log, 1, card -> card.title = "b");
        changes(1);
        changes(2);
        assertThat(heard()).containsExactlyInAnyOrder("C1 " + row("update", 1, "b"), "C1 confirmed", "C2 confirmed");
    }

    @Test
    void aRowOlderThanTheSubscriptionIsNotNewEvenIfThisNodeReadsItLate() {
        addCard(log, 1, "a");
        confirmed(publications()).receive(json(RELOAD));
        assertThat(heard()).containsExactly("P " + row("create", 1, "a"), "P {'action':'afterReload','recordIds':[1]}");
    }

    @Test
    void aRowCreatedJustBeforeAReloadIsCreatedOnce() {
        CableSubscription publications = confirmed(publications());
        addCard(log, 1, "a");
        publications.receive(json(RELOAD));
        assertThat(heard()).containsExactly("P " + row("create", 1, "a"), "P {'action':'afterReload','recordIds':[1]}");
    }

    @Test
    void aRowChangedDuringAReloadEndsCurrent() {
        addCard(log, 1, "a");
        confirmed(autoloads()).receive(json(RELOAD));
        engine.cycle();
        engine.turn();
        edit(log, 1, card -> card.title = "b");
        assertThat(heard())
                .startsWith("A " + row("createOrUpdate", 1, "a"))
                .endsWith("A " + row("createOrUpdate", 1, "b"), "A {'action':'afterReload','recordIds':[1]}");
    }

    @Test
    void aReloadWaitsForASlowClient() {
        log.write(manager -> LongStream.rangeClosed(1, 2500).forEach(id -> addCard(manager, id, 1, "a")));
        confirmed(autoloads()).receive(json(RELOAD));
        engine.cycle();
        socket.setWritable(false);
        assertThat(engine.turn()).isTrue();
        assertThat(engine.turn()).isFalse();
        int early = socket.take().size();
        assertThat(early).isBetween(1, 2000);

        socket.setWritable(true);
        assertThat(heard()).hasSize(2501 - early);
    }

    @Test
    void aWithdrawnAttributeIsBlanked() {
        log.write(manager -> addCard(manager, 1, 1, "a").secret = "pin");
        confirmed(changes(1));
        edit(log, 1, card -> card.locked = true);
        edit(log, 1, card -> card.secret = "changed");
        assertThat(heard()).containsExactly("C1 {'action':'update','attributes':{'id':1,'title':'a','secret':null}}");
    }

    @Test
    void aResyncLosesAndRepeatsNothing() {
        addCard(log, 1, "a");
        addCard(log, 2, "a");
        addCard(log, 3, "a");
        confirmed(changes(1));
        confirmed(changes(2));
        confirmed(changes(3));
        confirmed(publications());
        addCard(log, 4, "a");
        assertThat(heard()).hasSize(1);

        edit(log, 1, card -> card.title = "b");
        remove(log, 2);
        addCard(log, 5, "a");
        log.publisher().reauthorize("ann");
        assertThat(heard())
                .containsExactlyInAnyOrder(
                        "C1 " + row("update", 1, "b"), "C2 {'action':'destroy'}", "P " + row("create", 5, "a"));
    }

    @Test
    void aReloadSurvivesAResync() {
        addCard(log, 1, "a");
        confirmed(publications()).receive(json(RELOAD));
        log.publisher().reauthorize("ann");
        assertThat(heard()).containsExactly("P " + row("create", 1, "a"), "P {'action':'afterReload','recordIds':[1]}");
    }

    @Test
    void aChangeThatTheLogDoesNotNameArrives() {
        addCard(log, 1, "a");
        confirmed(changes(1));
        log.sql("UPDATE Card SET title = 'b'");
        log.publisher().changed(Planner.Card.class);
        assertThat(heard()).containsExactly("C1 " + row("update", 1, "b"));
    }

    @Test
    void staleSinceReachesBackOneMinute() {
        Instant left = Instant.now();
        for (int seconds : List.of(61, 59)) {
            addCard(log, seconds, "a");
            engine.settle();
            log.sql("UPDATE live_record_update SET numbered_at = "
                    + left.minusSeconds(seconds).toEpochMilli() + " WHERE record_key = '" + seconds + "'");
        }
        confirmed(publications()).receive(staleSince(left));
        assertThat(heard()).containsExactly("P " + row("create", 59, "a"));
    }

    @Test
    void staleSinceBeyondTheLogSendsAllThatTheClientLacks() {
        addCard(log, 1, "a");
        addCard(log, 2, "a");
        confirmed(changes(1));
        log.storeAfter(Duration.ofDays(2)).prune();
        confirmed(publications()).receive(staleSince(Instant.now().minus(Duration.ofDays(3))));
        assertThat(heard()).containsExactly("P " + row("create", 2, "a"));
    }

    @Test
    void staleSinceDuringAnOutageIsAnsweredAfterIt() {
        addCard(log, 1, "a");
        CableSubscription publications = confirmed(publications());
        log.sql("ALTER TABLE live_record_update RENAME TO away");
        try {
            publications.receive(staleSince(Instant.now()));
        } finally {
            log.sql("ALTER TABLE away RENAME TO live_record_update");
        }
        assertThat(heard()).containsExactly("P " + row("create", 1, "a"));
    }

    @Test
    void aFastClockOpensNoGapInALiveSubscription() {
        CableSubscription publications = confirmed(publications());
        addCard(log, 1, "a");
        log.store().number();
        publications.receive(staleSince(Instant.now().plusSeconds(600)));
        assertThat(heard()).containsExactly("P " + row("create", 1, "a"));
    }

    @Test
    void theRecordLimitHoldsAcrossSubscriptions() {
        client = new GemClient(new RecordAllowance(3));
        addCard(log, 1, "a");
        addCard(log, 2, "a");
        CableSubscription publications = confirmed(publications());
        publications.receive(json(RELOAD));
        assertThat(heard()).hasSize(3);

        confirmed(autoloads()).receive(json(RELOAD));
        assertThat(heard()).last().asString().contains("A rejected", "bad_request", "records-per-socket");

        confirmed(changes(1));
        assertThatThrownBy(() -> changes(2)).hasMessageContaining("records-per-socket");
        publications.close();
        confirmed(changes(2));
    }

    @Test
    void subscriptionsToManyRowsShareTheirQueriesAndLeaveNothing() {
        log.write(manager -> LongStream.rangeClosed(1, 200).forEach(id -> addCard(manager, id, 1, "a")));
        engine.settle();
        List<CableSubscription> all =
                LongStream.rangeClosed(1, 200).mapToObj(this::changes).toList();
        assertThat(engine.statementsFor(() -> {})).hasSizeLessThan(50);
        assertThat(socket.take()).hasSize(200).allMatch(text -> text.endsWith("confirmed"));

        all.forEach(CableSubscription::close);
        engine.settle();
        assertThat(engine.engine().status().sessions()).isZero();
    }

    @Test
    void badActionsAreNamed() {
        addCard(log, 1, "a");
        CableSubscription changes = confirmed(changes(1));
        CableSubscription autoloads = confirmed(autoloads());
        assertThatThrownBy(() -> changes.receive(json(RELOAD))).hasMessageContaining("sync_record");
        assertThatThrownBy(() -> changes.receive(json("{'action':'sync_record','record_id':2}")))
                .hasMessageContaining("record_id");
        assertThatThrownBy(() -> autoloads.receive(json("{'action':'sync_records','model_name':'Board'}")))
                .hasMessageContaining("model_name");
        for (String time : List.of("1", "'yesterday'", "'+999999999-01-01T00:00:00Z'")) {
            assertThatThrownBy(() -> autoloads.receive(json("{'action':'sync_records','stale_since':" + time + "}")))
                    .hasMessageContaining("stale_since");
        }
        assertThatThrownBy(() -> LongStream.range(0, 9).forEach(n -> autoloads.receive(json(RELOAD))))
                .hasMessageContaining("unanswered");
    }

    private CableSubscription changes(long id) {
        return subscribe("C" + id, GemProtocol.CHANGES, ",'record_id':" + id);
    }

    private CableSubscription publications() {
        return subscribe("P", GemProtocol.PUBLICATIONS, "");
    }

    private CableSubscription autoloads() {
        return subscribe("A", GemProtocol.AUTOLOADS, "");
    }

    private CableSubscription subscribe(String identifier, String channel, String more) {
        JsonObject params = json("{'channel':'" + channel + "','model_name':'Card'" + more + "}");
        return new GemProtocol(engine.engine(), log.catalog(), log.store())
                .subscribe(socket, client, identifier, params);
    }

    private CableSubscription confirmed(CableSubscription subscription) {
        assertThat(subscription.isPending()).isTrue();
        assertThat(heard()).singleElement().asString().endsWith("confirmed");
        return subscription;
    }

    /** Settles twice, because a subscription answers a resync with a command that the first does not wait for. */
    private List<String> heard() {
        engine.settle();
        engine.settle();
        return socket.take();
    }

    private static JsonObject staleSince(Instant time) {
        return json("{'action':'sync_records','stale_since':'" + time + "'}");
    }

    private static String row(String action, long id, String title) {
        return "{'action':'" + action + "','attributes':{'id':" + id + ",'secret':null,'title':'" + title + "'}}";
    }

    private static JsonObject json(String text) {
        return Json.createReader(new StringReader(text.replace('\'', '"'))).readObject();
    }
}
