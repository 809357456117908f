package io.liverecord.bench.tracker;

import jakarta.json.bind.annotation.JsonbProperty;

/** The attributes that the policy shows, for JSON-B. */
public record ListedIssue(
        long id, @JsonbProperty("project_id") long projectId, String title, boolean open, int points, long modified) {

    static ListedIssue of(Issue issue) {
        return new ListedIssue(
                issue.getId(),
                issue.getProject().getId(),
                issue.getTitle(),
                issue.isOpen(),
                issue.getPoints(),
                issue.getModified());
    }
}
