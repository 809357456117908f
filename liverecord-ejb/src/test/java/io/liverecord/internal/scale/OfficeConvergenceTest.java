package io.liverecord.internal.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.scale.Office.Issue;
import io.liverecord.internal.scale.Office.Membership;
import io.liverecord.internal.scale.Office.Person;
import io.liverecord.internal.scale.Office.Project;
import io.liverecord.internal.scale.Office.Reply;
import io.liverecord.internal.scale.Office.Seat;
import io.liverecord.internal.scale.Office.Team;
import jakarta.persistence.EntityManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/**
 * Small windows on many rows equal plain SQL after any changes to rows and rights, made between single steps of the
 * engine. {@code -Dseeds=100} searches further, and {@code -DfirstSeed=7 -Dseeds=1} repeats one run.
 */
class OfficeConvergenceTest extends OnOffice {
    private static final int FIRST_SEED = Integer.getInteger("firstSeed", 0);
    private static final int SEEDS = Integer.getInteger("seeds", 3);
    private static final int STEPS = 80;
    private static final int ISSUES = 520;
    private static final int PROJECTS = 4;

    private static final List<String> VIEWERS = List.of(
            "member", "member!", "unrevoked", "owner!", "team", "watcher", "dao", "java", "public!", "orphans", "all!");
    private static final Map<String, String> SORTS = new TreeMap<>(Map.of(
            "modified desc", "i.modified DESC, i.id",
            "title", "i.title IS NULL, i.title, i.id",
            "due desc, title desc", "i.due IS NULL, i.due DESC, i.title IS NULL, i.title DESC, i.id",
            "project_id desc, modified", "i.project_id IS NULL, i.project_id DESC, i.modified, i.id",
            "id desc", "i.id DESC"));
    private static final Map<String, String> FILTERS = new TreeMap<>(Map.of(
            "{}", "TRUE",
            "{'points_lt':3}", "i.points < 3",
            "{'project_name_not_eq':'renamed'}", "p.name <> 'renamed'",
            "{'secret_eq':'secret'}", "(SELECT COUNT(*) FROM Membership m WHERE m.project_id = p.id) >= 3"));

    /** @param count "true", "false" or a number */
    private record Watch(String where, String sort, int offset, int limit, String count, boolean includes) {
        String options() {
            return "{'where':%s,'sort':'%s','offset':%d,'limit':%d,'count':%s,'include':[%s]}"
                    .formatted(where, sort, offset, limit, count, includes ? "'replies'" : "");
        }
    }

    private final class Page {
        final String viewer;
        final TestClient client;
        final Map<Watch, TestQuery> watches = new LinkedHashMap<>();
        final String followed = "" + (1 + random.nextInt(ISSUES));
        final boolean autoloadsReplies = random.nextInt(4) == 0;
        TestQuery replies;

        Page(String viewer) {
            this.viewer = viewer;
            this.client = engine.connect(viewer);
            client.follow("Issue", followed);
            if (autoloadsReplies) {
                client.autoload("Reply", "{}", true);
            } else if (random.nextBoolean()) {
                replies = client.query("Reply", "{'limit':3,'count':false}");
            }
        }
    }

    private final List<Page> pages = new ArrayList<>();
    private final List<Watch> asked = new ArrayList<>();
    private final List<String> story = new ArrayList<>();
    private Random random;
    private long nextId;
    private int compared;

    @Test
    void windowsAndCountsEqualPlainSql() {
        for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            try {
                play(seed);
            } catch (RuntimeException | AssertionError failure) {
                throw new AssertionError("Seed " + seed + ":\n" + String.join("\n", story), failure);
            }
        }
        assertThat(compared).as("records compared").isGreaterThan(100 * SEEDS);
    }

    private void play(int seed) {
        start();
        random = new Random(1_000L * seed + stack.name().hashCode());
        List.of(pages, asked, story).forEach(List::clear);
        fill();
        // Every third run leaves to the loaders all that a round may leave to them.
        engine = new TestEngine(log, log.store(), seed % 3 == 2 ? Duration.ZERO : TestEngine.NEVER);
        for (int i = 0; i < 5; i++) {
            pages.add(new Page(i > 0 && random.nextInt(4) == 0 ? pick(pages).viewer : pick(VIEWERS)));
            watch(pages.get(i));
            join(++nextId, project(), pages.get(i).viewer);
        }
        for (int i = 0; i < STEPS; i++) {
            step(pick(pages));
        }
        check();
    }

    private void fill() {
        nextId = 1_000;
        for (int id = 1; id <= PROJECTS; id++) {
            project(id, (id - 1) * ISSUES / PROJECTS + 1, id * ISSUES / PROJECTS);
        }
        VIEWERS.forEach(name -> log.sql("INSERT INTO Person (name) VALUES ('" + name + "')"));
        log.sql("""
                UPDATE Issue SET points = id %% 4, modified = id * 31 %% %d;
                UPDATE Issue SET points = 0 WHERE modified BETWEEN 380 AND 500;
                INSERT INTO Reply (id, issue_id) SELECT id, id FROM Issue WHERE id %% 3 = 0;
                INSERT INTO Team (id) VALUES (1), (2);
                INSERT INTO Seat (id, team_id, person) VALUES (1, 1, 'team');
                INSERT INTO watcher (project_id, person) VALUES (1, 'watcher');
                UPDATE Project SET team_id = 1 + id %% 2""".formatted(ISSUES));
    }

    private void step(Page page) {
        int choice = random.nextInt(100);
        if (choice < 22) {
            log.write(manager -> story.add(changeIssues(manager, page)));
        } else if (choice < 45) {
            log.write(manager -> story.add(changeRights(manager, page.viewer)));
        } else if (choice < 62) {
            story.add("cycle");
            assertThat(engine.cycle().failed()).isFalse();
        } else if (choice < 72) {
            story.add("turn");
            engine.turn();
        } else if (choice < 80) {
            watch(page);
        } else if (choice < 83) {
            story.add(page.viewer + " resumes");
            page.client.connect(engine, engine.viewer(page.viewer));
        } else {
            check();
        }
    }

    private String changeIssues(EntityManager manager, Page page) {
        // Mostly the rows that a window shows or will show next, so that it runs short.
        Watch watch = pick(List.copyOf(page.watches.keySet()));
        List<String> first = new OfficeOracle(page.viewer).issues(FILTERS.get(watch.where), SORTS.get(watch.sort));
        List<String> ids = random.nextInt(3) == 0 || first.isEmpty()
                ? List.of(pick(column("SELECT id FROM Issue ORDER BY id")))
                : first.stream().limit(random.nextInt(3) == 0 ? 45 : 2).toList();
        int kind = random.nextInt(7);
        for (String id : ids) {
            Issue issue = manager.find(Issue.class, Long.valueOf(id));
            switch (kind) {
                case 0 -> issue.points = random.nextInt(4);
                case 1 -> issue.modified = random.nextInt(ISSUES + 50);
                case 2 ->
                    issue.title = random.nextInt(9) == 0 ? null : pick(List.of("a", "Issue", "z")) + random.nextInt(99);
                case 3 -> issue.due = random.nextBoolean() ? null : (Long) (long) random.nextInt(60);
                case 4 -> issue.project = random.nextInt(9) == 0 ? null : manager.find(Project.class, project());
                case 5 -> {
                    column("SELECT id FROM Reply WHERE issue_id = " + id)
                            .forEach(reply -> manager.remove(manager.find(Reply.class, Long.valueOf(reply))));
                    manager.remove(issue);
                }
                default -> {
                    Issue copy = new Issue();
                    copy.id = ++nextId;
                    copy.title = issue.title;
                    copy.points = random.nextInt(4);
                    copy.modified = issue.modified + 1;
                    copy.secret = "secret";
                    copy.project = issue.project;
                    manager.persist(copy);
                }
            }
        }
        return "change " + kind + " to issues " + ids;
    }

    private String changeRights(EntityManager manager, String viewer) {
        String person = random.nextInt(3) == 0 ? pick(VIEWERS) : viewer;
        Project project = manager.find(Project.class, project());
        List<String> all = column("SELECT id FROM Membership ORDER BY id");
        Membership some = all.isEmpty() ? null : manager.find(Membership.class, Long.valueOf(pick(all)));
        int kind = some == null ? 0 : random.nextInt(13);
        switch (kind) {
            case 0, 1, 2 -> {
                Membership added = new Membership();
                added.id = ++nextId;
                added.person = person;
                added.project = project;
                manager.persist(added);
            }
            case 3 -> manager.remove(some);
            case 4 -> some.project = project;
            case 5 -> some.person = person;
            case 6 -> some.revoked = some.revoked == null ? "yes" : null;
            case 7 -> project.archived = !project.archived;
            case 8 -> project.owner = random.nextBoolean() ? "owner!" : null;
            case 9 -> project.name = project.name.equals("renamed") ? "project" : "renamed";
            case 10 -> project.team = manager.find(Team.class, 1L + random.nextInt(2));
            case 11 -> manager.find(Seat.class, 1L).team = manager.find(Team.class, 1L + random.nextInt(2));
            default -> {
                Person watcher = manager.find(Person.class, "watcher");
                if (!project.watchers.remove(watcher)) {
                    project.watchers.add(watcher);
                }
            }
        }
        return "change " + kind + " to rights: " + person + ", project " + project.id + ", membership "
                + (some == null ? null : some.id);
    }

    private void watch(Page page) {
        if (page.watches.size() == 2) {
            page.client.close(
                    page.watches.remove(page.watches.keySet().iterator().next()));
        }
        Watch like = asked.isEmpty() || random.nextBoolean() ? null : pick(asked);
        Watch watch = new Watch(
                like == null ? pick(List.copyOf(FILTERS.keySet())) : like.where,
                like == null ? pick(List.copyOf(SORTS.keySet())) : like.sort,
                pick(List.of(0, 0, 3, 40)),
                pick(List.of(0, 1, 4, 9)),
                pick(List.of("false", "false", "true", "0", "20", "150")),
                random.nextInt(5) == 0);
        asked.add(watch);
        story.add(page.viewer + " opens " + watch.options());
        page.watches.computeIfAbsent(watch, fresh -> page.client.query("Issue", fresh.options()));
    }

    private void check() {
        story.add("settle");
        engine.settle();
        pages.forEach(this::check);
    }

    private void check(Page page) {
        OfficeOracle oracle = new OfficeOracle(page.viewer);
        Set<String> issues = new HashSet<>(oracle.issues("i.id = " + page.followed, "i.id"));
        Set<String> replies = new HashSet<>(page.autoloadsReplies ? oracle.replies("TRUE") : List.of());
        page.watches.forEach((watch, query) -> {
            String what = page.viewer + ": " + watch.options();
            List<String> all = oracle.issues(FILTERS.get(watch.where), SORTS.get(watch.sort));
            List<String> window =
                    all.stream().skip(watch.offset).limit(watch.limit).toList();
            assertThat(query.error).as(what).isNull();
            assertThat(query.ready).as(what).isTrue();
            assertThat(query.ids).as(what).isEqualTo(window);
            int most = watch.count.equals("true")
                    ? all.size()
                    : watch.count.equals("false") ? -1 : Integer.parseInt(watch.count);
            assertThat(query.count).as("count of " + what).isEqualTo(Math.min(most, all.size()));
            assertThat(query.countIsExact).as("exactness of " + what).isEqualTo(all.size() <= most);
            issues.addAll(window);
            if (watch.includes && !window.isEmpty()) {
                replies.addAll(oracle.replies("i.id IN (" + String.join(", ", window) + ")"));
            }
        });
        if (page.replies != null) {
            assertThat(page.replies.error).isNull();
            List<String> first = oracle.replies("TRUE").stream().limit(3).toList();
            assertThat(page.replies.ids).as("first replies of " + page.viewer).isEqualTo(first);
            replies.addAll(first);
        }
        assertThat(page.client.records("Issue").keySet())
                .as("issues of " + page.viewer)
                .isEqualTo(issues);
        assertThat(page.client.records("Reply").keySet())
                .as("replies of " + page.viewer)
                .isEqualTo(replies);
        List<String> withSecret = oracle.issuesWithSecret();
        page.client
                .records("Issue")
                .forEach((id, issue) -> assertThat(issue.containsKey("secret"))
                        .as("secret of %s for %s", id, page.viewer)
                        .isEqualTo(withSecret.contains(id)));
        compared += issues.size() + replies.size();
    }

    private long project() {
        return 1L + random.nextInt(PROJECTS);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
