package io.liverecord.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.json.Json;
import java.io.StringReader;
import org.junit.jupiter.api.Test;

class ReplicaTest {
    private final Replica replica = new Replica();
    private final Replica.View books = replica.query(1, "Book", 0);

    @Test
    void aStageAppliesWhereItIsUnstagedAndOnlyAtTheCommit() {
        receive("['put','Book','s',{'id':1,'n':1,'m':2}],['splice',1,[],[[0,[1]]]],['stage',7],['commit','c']");
        receive("['unstage',7],['patch','Book','t',{'id':1,'n':null}],['ready',1,{}]");
        assertThat(books.records()).isEmpty();

        receive("['commit','d']");
        assertThat(books.records()).hasToString("[{\"id\":1,\"n\":null,\"m\":2}]");
    }

    @Test
    void aResetForgetsWhatWasLoadedAndCollected() {
        receive("['put','Book','s',{'id':1}],['splice',1,[],[[0,[1]]]],['ready',1,{}],['commit','c'],['ready',1,{}]");
        replica.reset();
        receive("['commit','d']");

        assertThat(books.isLoaded()).isFalse();
        assertThat(books.records()).isEmpty();
    }

    @Test
    void aCountIsExactUnlessTheServerCallsItALowerBound() {
        receive("['count',1,50,false],['ready',1,{}],['commit','c'],['count',1,49]");
        assertThat(books.count()).isEqualTo(50);
        assertThat(books.countIsExact()).isFalse();
        assertThat(books.toString()).endsWith("of at least 50.");

        receive("['commit','d']");
        assertThat(books.count()).isEqualTo(49);
        assertThat(books.countIsExact()).isTrue();
    }

    @Test
    void withoutACountTheWindowGivesALowerBound() {
        Replica.View page = replica.query(2, "Book", 20);
        receive("['put','Book','s',{'id':1}],['splice',2,[],[[0,[1]]]],['ready',2,{}],['commit','c']");
        assertThat(page.count()).isEqualTo(21);
        assertThat(page.countIsExact()).isFalse();

        receive("['splice',2,[1],[]],['commit','d']");
        assertThat(page.count()).isZero();
        assertThat(page.countIsExact()).isFalse();
    }

    @Test
    void aFollowedRecordCountsItself() {
        Replica.View book = replica.follow("Book", "1");
        receive("['put','Book','s',{'id':1}],['followed','Book',[1]],['commit','c']");
        assertThat(book.count()).isOne();
        assertThat(book.countIsExact()).isTrue();

        receive("['hide','Book',1],['commit','d']");
        assertThat(book.count()).isZero();
    }

    @Test
    void anErrorOfTheSessionFailsAtOnce() {
        assertThatThrownBy(() -> receive("['error',null,'bad_request','Why.']"))
                .hasMessageEndingWith("bad_request: Why.");
    }

    private void receive(String operations) {
        Json.createReader(new StringReader("[" + operations.replace('\'', '"') + "]"))
                .readArray()
                .forEach(operation -> replica.receive(operation.asJsonArray()));
    }
}
