package io.liverecord.internal.inspect;

import io.liverecord.Viewer;
import io.liverecord.internal.Redacted;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.AttributeSet;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Row;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.reading.SnapshotView;
import io.liverecord.internal.subscription.SessionReport;
import io.liverecord.internal.sync.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Walks one record along the way to one viewer's clients, and says where it stops. */
final class Diagnosis {
    private final Policies policies;
    private final SnapshotView view;
    private final Key key;
    private final List<String> findings = new ArrayList<>();

    Diagnosis(Policies policies, SnapshotView view, Key key) {
        this.policies = policies;
        this.view = view;
        this.key = key;
    }

    List<String> explain(Viewer viewer, List<SessionReport> sessions) {
        Row row = view.rows().get(key);
        if (!row.exists() && !row.isGone()) {
            return List.of("This " + key.model().name()
                    + " cannot be read, and is hidden from everyone. The server's log has the cause.");
        } else if (!row.exists()) {
            return List.of("There is no such " + key.model().name() + ". It was deleted, or is not committed yet.");
        }
        findings.add(verdict(row, new Audience(viewer)));
        if (sessions.isEmpty()) {
            findings.add("This viewer has no client on this node.");
        }
        for (int i = 0; i < sessions.size(); i++) {
            explain("Client " + (i + 1), sessions.get(i), row, viewer);
        }
        return findings;
    }

    private String verdict(Row row, Audience audience) {
        try {
            if (!view.isInScope(row, audience)) {
                return "Hidden: the record is outside the policy's scope for this viewer.";
            }
            AttributeSet visible = policies.visible(row.entity(), audience.viewer());
            return visible.isEmpty()
                    ? "Hidden: the policy gives this viewer no attribute."
                    : "Visible attributes: "
                            + String.join(
                                    ", ",
                                    visible.travelling().stream()
                                            .map(Attribute::wireName)
                                            .toList())
                            + ".";
        } catch (RuntimeException failure) {
            return "Hidden: the policy throws " + Redacted.of(failure).getMessage();
        }
    }

    private void explain(String client, SessionReport session, Row row, Viewer asked) {
        Audience audience = new Audience(session.viewer());
        findings.add(client
                + (session.has() ? " has the record" : " does not have the record")
                + (session.follows() ? ", and follows it by id." : ".")
                + (session.suspended() ? " It is catching up, and gets no changes until it has." : ""));
        if (!session.viewer().equals(asked)) {
            findings.add(client + " connected with other roles. For those: " + verdict(row, audience));
        }
        List<SessionReport.Served> onModel = session.subscriptions().stream()
                .filter(served -> served.request().model() == key.model())
                .toList();
        if (onModel.isEmpty() && !session.has()) {
            findings.add(client + " has no subscription to " + key.model().name() + ".");
        }
        for (SessionReport.Served served : onModel) {
            Request request = served.request();
            findings.add(client + ", " + request.kind().name().toLowerCase(Locale.ROOT) + " where "
                    + request.whereText() + ": " + standing(served, session, row, audience));
        }
    }

    private String standing(SessionReport.Served served, SessionReport session, Row row, Audience audience) {
        Request request = served.request();
        Selection selection;
        try {
            selection = view.select(request, audience);
        } catch (Refusal refusal) {
            return "would be refused today. " + refusal.getMessage();
        }
        view.prepare(selection.filter(), List.of(row));
        if (view.visible(row, audience).isEmpty()) {
            return "the record is hidden.";
        }
        if (!view.mayMatch(selection.filter(), row)) {
            return "the record does not match.";
        }
        if (!selection.admits(row, audience, view)) {
            return "the filter or the sort uses an attribute or a related record that is hidden here.";
        }
        if (request.kind() == Request.Kind.QUERY ? served.inWindow() : session.has()) {
            return "delivered.";
        }
        return switch (request.kind()) {
            case QUERY -> "the record matches, but is outside the window, or was written past JPA and the log.";
            case SUBSCRIBE ->
                "the record matches now, but subscribe delivers only records that match when they are created.";
            case AUTOLOAD -> "the record matches, but no change to it was logged since the subscription began.";
        };
    }
}
