package io.liverecord.internal.syncchannel;

import static io.liverecord.internal.dispatch.TestClient.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.LiveRecord;
import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import jakarta.json.JsonObject;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SyncSubscriptionTest {
    private static final String HELLO = "['hello',null,'c'],['end']";

    @Entity(name = "Coin")
    @LiveRecord(visible = "worth", queryable = "worth")
    public static class Coin {
        @Id
        long id;

        int worth;
    }

    private static TestLog log;

    private final List<String> received = new ArrayList<>();
    private TestEngine engine;
    private SyncSubscription subscription;

    @BeforeAll
    static void open() {
        log = TestLog.on(Stack.ECLIPSELINK_H2, Coin.class)
                .settings(Map.of("liverecord.limits.records-per-socket", "50", "liverecord.limits.includes", "2"))
                .open();
        log.sql("INSERT INTO Coin (id, worth) VALUES (1, 10), (2, 20)");
    }

    @AfterAll
    static void close() {
        log.close();
    }

    @BeforeEach
    void subscribe() {
        engine = new TestEngine(log);
        subscription =
                new SyncSubscription(engine.engine(), log.catalog(), connection(), new LongAdder(), new MessageTexts());
    }

    @Test
    void aBatchMaySpanCommands() {
        send("['hello',null,'c'],['open',1,{'kind':'query','model':'Coin','sort':'worth desc','limit':' 1 '}]");
        assertThat(received).isEmpty();
        send("['follow','Coin',['1']],['end']");

        assertThat(received).contains("[\"splice\",1,[],[[0,[2]]]]", "[\"count\",1,2]", "[\"followed\",\"Coin\",[1]]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                    {'kind':'query','model':'Con'}                          | bad_request.*no model
                    {'kind':'watch','model':'Coin'}                         | bad_request.*subscribe, autoload or query
                    {'kind':'query','model':'Coin','were':{}}               | bad_request.*Did you mean ..where
                    {'kind':'autoload','model':'Coin','limit':1}            | bad_request.*no option ..limit
                    {'kind':'query','model':'Coin','limit':-1}              | bad_request.*0 or more
                    {'kind':'query','model':'Coin','count':'no'}            | bad_request.*true, false or a whole number
                    {'kind':'query','model':'Coin','count':-1}              | bad_request.*0 or more
                    {'kind':'query','model':'Coin','offset':1.5}            | bad_request.*whole number
                    {'kind':'query','model':'Coin','where':{'wort_eq':1}}   | bad_request.*worth_eq
                    {'kind':'query','model':'Coin','include':'a'}           | bad_request.*list of paths
                    {'kind':'query','model':'Coin','include':['a.b.c']}     | limit_exceeded.*limits.includes
                    {'kind':'query','model':'Coin','scope':{'mine':1}}      | bad_request.*list of arguments
                    """)
    void aBadRequestIsRefusedAlone(String request, String answer) {
        send(HELLO + ",['open',1," + request + "],['open',2,{'kind':'query','model':'Coin'}],['end']");

        assertThat(received).anyMatch(op -> op.matches("\\[\"error\",1,\"" + answer + ".*"));
        assertThat(received).contains("[\"count\",2,2]");
    }

    @Test
    void aCountIsExactALowerBoundOrAbsent() {
        send(HELLO + ",['open',1,{'kind':'query','model':'Coin','count':true}]"
                + ",['open',2,{'kind':'query','model':'Coin','count':1}]"
                + ",['open',3,{'kind':'query','model':'Coin','count':false}],['end']");

        assertThat(received)
                .filteredOn(op -> op.startsWith("[\"count"))
                .containsExactly("[\"count\",1,2]", "[\"count\",2,1,false]");
    }

    @Test
    void aBadIdOrModelIsRefusedAlone() {
        send(HELLO + ",['follow','Coin',['x','01',2]],['follow','Con',[1]],['end']");

        assertThat(received).filteredOn(op -> op.startsWith("[\"unfollowed\"")).hasSize(3);
        assertThat(received).contains("[\"followed\",\"Coin\",[2]]");
    }

    @Test
    void recordsOfAModelThatIsGoneAreReleasedOnResume() {
        send(
                "['hello','junk','c'],['have','Banknote',[7,'x']],['have','Coin',[1,'forged']],['follow','Coin',[1]],['end']");

        assertThat(received).contains("[\"release\",\"Banknote\",\"7\"]").anyMatch(op -> op.contains("\"worth\":10"));
    }

    @Test
    void tooManyRecordsEndTheSessionByName() {
        String ids = IntStream.range(0, 30).mapToObj(Integer::toString).collect(Collectors.joining(","));
        send(HELLO + ",['follow','Coin',[" + ids + "]],['follow','Coin',[1" + ids.replace(",", ",10") + "]],['end']");

        assertThat(received).anyMatch(op -> op.matches("\\[\"error\",null,\"limit_exceeded\".*records-per-socket.*"));
        assertThat(engine.engine().status().sessions()).isZero();
    }

    @Test
    void noCommandHarmsTheDispatcherOrAnotherClient() {
        TestClient bystander = engine.connect("bystander");
        TestQuery coins = bystander.query("Coin", "{}");
        engine.settle();
        bystander.takeOps();
        Random random = new Random(7);

        for (int i = 0; i < 1_500; i++) {
            String ops = IntStream.range(0, 1 + random.nextInt(5))
                    .mapToObj(n -> randomOp(random))
                    .collect(Collectors.joining(","));
            subscription.receive(command(random.nextBoolean() ? ops : "['hello',null,'c']," + ops + ",['end']"));
            if (random.nextInt(3) == 0) {
                engine.cycle();
                engine.turn();
            }
        }
        subscription.close();
        engine.settle();

        assertThat(received)
                .anyMatch(op -> op.startsWith("[\"ready\""))
                .anyMatch(op -> op.startsWith("[\"error\",null"));
        received.forEach(op -> json(op.replace('\'', ' ')));
        assertThat(bystander.takeOps()).isEmpty();
        assertThat(coins.count).isEqualTo(2);
        assertThat(engine.engine().status().subscriptions()).isOne();
    }

    private static String randomOp(Random random) {
        String sid = pick(random, "1", "2", "3");
        String ids = pick(random, "[1]", "[1,2,1]", "['2',9]", "[]");
        String request =
                "{'kind':" + pick(random, "'query'", "'query'", "'autoload'", "'subscribe'") + ",'model':'Coin',"
                        + pick(
                                random,
                                "'resumed':true",
                                "'where':{'worth_gt':15}",
                                "'limit':1",
                                "'reload':true",
                                "'offset':9999999999")
                        + "}";
        List<String> op = new ArrayList<>(
                switch (random.nextInt(9)) {
                    case 0 -> List.of("'have'", "'Coin'", "[1,'zzzzzzzzzzzz',2,'1hl82ehdxx0nw']");
                    case 1, 2, 3 -> List.of("'open'", sid, request);
                    case 4 -> List.of("'members'", sid, ids);
                    case 5 -> List.of("'follow'", "'Coin'", ids);
                    case 6 -> List.of("'unfollow'", "'Coin'", ids);
                    case 7 -> List.of("'close'", sid);
                    default -> List.of("'end'");
                });
        if (random.nextInt(8) == 0) {
            op.set(
                    random.nextInt(op.size()),
                    pick(random, "null", "-1", "1e400", "''", "'\\u0000'", "[[]]", "{}", "true"));
        }
        return op.stream().collect(Collectors.joining(",", "[", "]"));
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private void send(String ops) {
        subscription.receive(command(ops));
        engine.settle();
    }

    private static JsonObject command(String ops) {
        return json("{'action':'sync','ops':[" + ops + "]}").asJsonObject();
    }

    /** The sync channel only sends lists: whatever happens, it neither rejects nor disconnects. */
    private CableConnection connection() {
        InvocationHandler calls = (self, method, arguments) -> switch (method.getName()) {
            case "viewer" -> engine.viewer("ann");
            case "isWritable" -> true;
            case "sendItems" -> {
                ((List<?>) arguments[1]).forEach(item -> received.add((String) item));
                yield null;
            }
            default -> throw new AssertionError(method.getName());
        };
        return (CableConnection)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {CableConnection.class}, calls);
    }
}
