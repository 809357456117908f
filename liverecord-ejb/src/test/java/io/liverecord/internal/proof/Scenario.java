package io.liverecord.internal.proof;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.log.TestLog;
import io.liverecord.testing.library.Filters;
import io.liverecord.testing.library.Question;
import io.liverecord.testing.library.Schema;
import io.liverecord.testing.library.Viewers;
import io.liverecord.testing.library.Writes;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** One seeded run: writes, queries and broken connections in any order, between single steps of two nodes. */
final class Scenario {
    private static final int PAGES = 4;
    private static final int MOST_WATCHES = 4;

    /** What happened, for the report of a failure. */
    final List<String> story = new ArrayList<>();

    private final TestLog log;
    private final Connection connection;
    private final Random random;
    private final Writes writes;
    private final Filters filters;
    private final List<TestEngine> nodes;
    private final List<Page> pages = new ArrayList<>();
    private final List<Question> asked = new ArrayList<>();
    private int recordsChecked;

    Scenario(TestLog log, Connection connection, Random random) {
        this.log = log;
        this.connection = connection;
        this.random = random;
        writes = new Writes(random);
        filters = new Filters(random);
        Schema.clearStatements().forEach(log::sql);
        log.factory().getCache().evictAll();
        log.write(writes::fill);
        if (random.nextBoolean()) {
            addCrowd();
        }
        nodes = List.of(new TestEngine(log), new TestEngine(log, log.store(), Duration.ZERO));
    }

    /** @return how many records were compared */
    int play(int steps) {
        for (int i = 0; i < PAGES; i++) {
            Page page = new Page(nodes.get(0), Viewers.ALL.get(i % 2 == 0 ? i : 1));
            pages.add(page);
            watch(page);
            watch(page);
        }
        Page feeds = new Page(nodes.get(1), pick(Viewers.ALL));
        pages.add(feeds);
        for (int i = 0; i < 2; i++) {
            Question question = filters.next();
            note(feeds, "autoloads " + question);
            feeds.autoload(question);
        }
        for (int i = 0; i < steps; i++) {
            step(pick(pages));
        }
        pages.stream().filter(page -> !page.online).forEach(this::resume);
        check();
        return recordsChecked;
    }

    private void step(Page page) {
        int choice = random.nextInt(100);
        if (choice < 38) {
            write();
        } else if (choice < 56) {
            story.add("cycle");
            assertThat(nodes).noneMatch(node -> node.cycle().failed());
            // With no load under way, the first round after a write must already bring all of it.
            if (nodes.stream().allMatch(node -> node.engine().status().loads() == 0)) {
                pages.stream().filter(each -> each.inStep).forEach(this::check);
            }
        } else if (choice < 66) {
            story.add("turn of a loader");
            nodes.forEach(TestEngine::turn);
        } else if (choice < 78) {
            check();
        } else if (!page.online) {
            resume(page);
        } else if (choice < 88 && page.feeds.isEmpty()) {
            watch(page);
        } else if (choice < 92) {
            note(page, "stops reading");
            page.client.pause();
            page.inStep = false;
        } else {
            note(page, "disconnects");
            page.client.disconnect();
            page.online = false;
            page.inStep = false;
        }
    }

    private void write() {
        int changes = random.nextInt(8) == 0 ? 15 : 1 + random.nextInt(3);
        List<String> done = new ArrayList<>();
        log.write(manager -> IntStream.range(0, changes).forEach(i -> done.add(writes.change(manager))));
        story.add("write " + done);
    }

    private void watch(Page page) {
        if (page.watches.size() == MOST_WATCHES) {
            Watch closed = page.watches.remove(random.nextInt(MOST_WATCHES));
            note(page, "closes " + closed);
            page.client.close(closed.live());
        }
        // Equal queries share their work, which must not share their answers between viewers.
        Question question = !asked.isEmpty() && random.nextInt(3) == 0 ? pick(asked) : filters.next();
        asked.add(question);
        Watch watch = Watch.open(page.client, question, random);
        note(page, "opens " + watch);
        page.watches.add(watch);
        page.inStep = false;
    }

    private void resume(Page page) {
        if (random.nextInt(6) == 0) {
            page.viewer = pick(Viewers.ALL);
        }
        int node = random.nextInt(nodes.size());
        note(page, "resumes on node " + node);
        page.client.connect(nodes.get(node), nodes.get(node).viewer(page.viewer.name()));
        page.online = true;
    }

    private void check() {
        story.add("settle");
        List<Page> online = pages.stream().filter(page -> page.online).toList();
        online.forEach(page -> page.client.unpause());
        nodes.forEach(TestEngine::settle);
        online.forEach(this::check);
    }

    private void check(Page page) {
        note(page, "is checked");
        recordsChecked += page.check(connection);
        story.remove(story.size() - 1);
        page.inStep = true;
    }

    /** Copies of the books that only the admin sees, so that windows reach past what the engine keeps in order. */
    private void addCrowd() {
        String columns = "title, subtitle, stock, price, weight, enabled, genre, published_on, created_at, debt, shelf";
        for (int shift : List.of(-300, -200, -100, 100, 200, 300)) {
            log.sql("INSERT INTO book (id, audience, " + columns + ") SELECT id + " + shift + ", 'nobody', " + columns
                    + " FROM book WHERE id BETWEEN 1 AND 20");
        }
    }

    private void note(Page page, String what) {
        story.add("page " + pages.indexOf(page) + " (" + page.viewer.name() + ") " + what);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
