package io.liverecord.internal.scale;

import java.util.List;
import java.util.Set;

/** What a viewer of the {@link Office} should have, in plain SQL. */
final class OfficeOracle {
    private final String name;

    OfficeOracle(String name) {
        this.name = name;
    }

    List<String> issues(String condition, String order) {
        return OnOffice.column("SELECT i.id FROM Issue i LEFT JOIN Project p ON p.id = i.project_id WHERE " + visible()
                + " AND " + condition + " ORDER BY " + order);
    }

    List<String> issuesWithSecret() {
        return issues("(SELECT COUNT(*) FROM Membership m WHERE m.project_id = p.id) >= 3", "i.id");
    }

    List<String> replies(String condition) {
        return Set.of("member", "java").contains(Office.wayOf(name))
                ? OnOffice.column("SELECT r.id FROM Reply r JOIN Issue i ON i.id = r.issue_id"
                        + " LEFT JOIN Project p ON p.id = i.project_id WHERE " + visible() + " AND " + condition
                        + " ORDER BY r.id")
                : List.of();
    }

    private String visible() {
        String me = "'" + name + "'";
        String member = "EXISTS (SELECT 1 FROM Membership m WHERE m.project_id = p.id AND m.person = " + me;
        String granted =
                switch (Office.wayOf(name)) {
                    case "member", "dao", "java" -> member + ")";
                    case "unrevoked" -> member + " AND m.revoked IS NULL) AND NOT p.archived";
                    case "owner" -> "(p.owner = " + me + " OR " + member + "))";
                    case "team" -> "p.team_id IN (SELECT team_id FROM Seat WHERE person = " + me + ")";
                    case "watcher" -> "p.id IN (SELECT project_id FROM watcher WHERE person = " + me + ")";
                    case "public" -> "NOT p.archived";
                    case "orphans" -> "NOT EXISTS (SELECT 1 FROM Membership m WHERE m.project_id = p.id)";
                    default -> "TRUE";
                };
        return granted + (name.endsWith("!") ? "" : " AND i.points <> 0");
    }
}
