package io.liverecord.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.json.Json;
import java.io.StringReader;
import org.junit.jupiter.api.Test;

class ReplicaTest {
    private final Replica replica = new Replica();
    private final Replica.View books = replica.query(1, "Book");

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
