package io.liverecord.internal.proof;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.testing.library.Filters;
import io.liverecord.testing.library.Oracle;
import io.liverecord.testing.library.Question;
import io.liverecord.testing.library.Schema.Link;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One query that a client holds open.
 *
 * @param limit null for none
 * @param count how many to count at most: -1 for none, and null for all
 */
record Watch(Question question, int offset, Integer limit, Integer count, List<List<Link>> includes, TestQuery live) {
    private static final JsonProvider JSON = JsonProvider.provider();

    /** @param question perhaps one that other watches share */
    static Watch open(TestClient client, Question question, Random random) {
        Filters filters = new Filters(random);
        int offset = random.nextInt(3) == 0 ? random.nextInt(4) : 0;
        Integer limit = random.nextInt(4) == 0 ? null : Integer.valueOf(random.nextInt(5));
        List<List<Link>> includes = Stream.generate(() -> filters.path(question.table(), 1 + random.nextInt(3)))
                .limit(random.nextInt(3))
                .toList();
        Integer count = random.nextBoolean() ? null : Integer.valueOf(random.nextInt(6) - 1);
        JsonObject options = new Watch(question, offset, limit, count, includes, null).options();
        return new Watch(
                question,
                offset,
                limit,
                count,
                includes,
                client.query(question.table().model(), options));
    }

    /** Checks the members and the count, and adds the records that the query should hold to those by model. */
    void check(Oracle oracle, Map<String, Set<String>> held) {
        List<String> all = oracle.answer(question);
        List<String> window = all.stream()
                .skip(offset)
                .limit(limit == null ? all.size() : limit)
                .toList();
        assertThat(live.error).as("error of %s", this).isNull();
        assertThat(live.ready).as("%s is ready", this).isTrue();
        assertThat(live.ids).as("members of %s", this).isEqualTo(window);
        assertThat(live.count)
                .as("count of %s", this)
                .isEqualTo(count == null ? all.size() : Math.min(count, all.size()));
        assertThat(live.countIsExact).as("exactness of %s", this).isEqualTo(count == null || all.size() <= count);
        held.get(question.table().model()).addAll(window);
        for (List<Link> path : includes) {
            List<String> ids = window;
            for (Link link : path) {
                ids = oracle.linked(link, ids);
                held.get(link.to().model()).addAll(ids);
            }
        }
    }

    private JsonObject options() {
        List<String> dotted = includes.stream()
                .map(path -> path.stream().map(Link::name).collect(Collectors.joining(".")))
                .toList();
        JsonObjectBuilder options = JSON.createObjectBuilder()
                .add("where", question.whereJson())
                .add("sort", question.sortJson())
                .add("scope", question.scopeJson())
                .add("offset", offset)
                .add("include", JSON.createArrayBuilder(dotted));
        if (count != null) {
            options.add("count", count < 0 ? JsonValue.FALSE : JSON.createValue(count));
        }
        return (limit == null ? options : options.add("limit", limit)).build();
    }

    @Override
    public String toString() {
        return question.table().model() + " " + options();
    }
}
