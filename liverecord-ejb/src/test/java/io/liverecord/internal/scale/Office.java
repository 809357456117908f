package io.liverecord.internal.scale;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.LiveRecord;
import io.liverecord.RecordPolicy;
import io.liverecord.Viewer;
import io.liverecord.Where;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Issues in projects, with every usual way to grant them. A viewer's name says which way is theirs, as in "member 3".
 * For a name that ends in "!" the scope decides alone. From the others Java also hides every issue with 0 points.
 */
final class Office {
    private Office() {}

    @Entity(name = "Team")
    public static class Team {
        @Id
        long id;

        @OneToMany(mappedBy = "team")
        List<Seat> seats = new ArrayList<>();
    }

    @Entity(name = "Seat")
    public static class Seat {
        @Id
        long id;

        String person;

        @ManyToOne(fetch = FetchType.LAZY)
        Team team;
    }

    @Entity(name = "Person")
    public static class Person {
        @Id
        String name;
    }

    @Entity(name = "Project")
    @LiveRecord(visible = "name", queryable = "name")
    public static class Project {
        @Id
        long id;

        String name;
        String owner;
        boolean archived;

        @ManyToOne(fetch = FetchType.LAZY)
        Team team;

        @OneToMany(mappedBy = "project")
        List<Membership> memberships = new ArrayList<>();

        @ManyToMany
        @JoinTable(
                name = "watcher",
                joinColumns = @JoinColumn(name = "project_id"),
                inverseJoinColumns = @JoinColumn(name = "person"))
        Set<Person> watchers = new HashSet<>();

        List<Membership> memberships() {
            return memberships;
        }
    }

    @Entity(name = "Membership")
    public static class Membership {
        @Id
        long id;

        String person;
        String revoked;

        @ManyToOne(fetch = FetchType.LAZY)
        Project project;
    }

    @Entity(name = "Issue")
    @LiveRecord
    public static class Issue {
        @Id
        long id;

        String title;
        int points;
        long modified;
        Long due;
        String secret;

        @ManyToOne(fetch = FetchType.LAZY)
        Project project;

        @OneToMany(mappedBy = "issue")
        List<Reply> replies = new ArrayList<>();

        boolean isShownTo(Viewer viewer) {
            return shows(this, viewer);
        }
    }

    @Entity(name = "Reply")
    @LiveRecord
    public static class Reply {
        @Id
        long id;

        @ManyToOne(fetch = FetchType.LAZY)
        Issue issue;
    }

    static final class IssuePolicy implements RecordPolicy<Issue> {
        private static final Attributes USUAL = Attributes.of("title", "points", "modified", "due", "project");

        final Set<String> askedFor = ConcurrentHashMap.newKeySet();
        final AtomicInteger calls = new AtomicInteger();
        Function<String, List<Long>> projectsOf = name -> List.of();
        Consumer<Viewer> beforeAnswer = viewer -> {};

        /** The secret shows in a project of three or more, so one member's leaving changes what the others see. */
        @Override
        public Attributes visibleAttributes(Issue issue, Viewer viewer) {
            calls.incrementAndGet();
            askedFor.add(viewer.name());
            beforeAnswer.accept(viewer);
            if (!shows(issue, viewer)) {
                return Attributes.none();
            }
            return issue.project != null && issue.project.memberships().size() >= 3 ? USUAL.and("secret") : USUAL;
        }

        @Override
        public Attributes visibleInScope(Viewer viewer) {
            return viewer.name().endsWith("!") ? USUAL : Attributes.none();
        }

        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            return USUAL.and("secret");
        }

        @Override
        public Where scope(Viewer viewer) {
            String name = viewer.name();
            Where member = Where.of("project_memberships_person_eq", name);
            return switch (wayOf(name)) {
                case "member" -> member;
                case "unrevoked" ->
                    member.and("project_memberships_revoked_null", true).and("project_archived_eq", false);
                case "owner" -> Where.of("project_owner_eq", name).or(member);
                case "team" -> Where.of("project_team_seats_person_eq", name);
                case "watcher" -> Where.of("project_watchers_name_eq", name);
                case "dao" -> Where.of("project_id_in", projectsOf.apply(name));
                case "public" -> Where.of("project_archived_eq", false);
                case "orphans" -> Where.of("project_memberships_id_null", true);
                default -> Where.all();
            };
        }

        @Override
        public List<Dependency> dependsOn() {
            return List.of(
                    Dependency.on("project.memberships"),
                    Dependency.on("project.team.seats"),
                    Dependency.on("project.watchers"));
        }
    }

    /** A member sees the replies of their issues by a scope, and a "java" viewer by code. The others see none. */
    static final class ReplyPolicy implements RecordPolicy<Reply> {
        @Override
        public Attributes visibleAttributes(Reply reply, Viewer viewer) {
            return reply.issue.isShownTo(viewer) ? Attributes.of("issue") : Attributes.none();
        }

        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            return Attributes.of("issue");
        }

        @Override
        public Where scope(Viewer viewer) {
            return switch (wayOf(viewer.name())) {
                case "member" -> Where.of("issue_project_memberships_person_eq", viewer.name());
                case "java" -> Where.all();
                default -> Where.none();
            };
        }

        @Override
        public List<Dependency> dependsOn() {
            return List.of(Dependency.on("issue"));
        }
    }

    static String wayOf(String name) {
        return name.split("[ !]", 2)[0];
    }

    private static boolean shows(Issue issue, Viewer viewer) {
        if (issue.points == 0 && !viewer.name().endsWith("!")) {
            return false;
        }
        return !wayOf(viewer.name()).equals("java")
                || (issue.project != null
                        && issue.project.memberships().stream().anyMatch(membership -> viewer.is(membership.person)));
    }
}
