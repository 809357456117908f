package io.liverecord.internal.operations;

import io.liverecord.internal.Text;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.health.Condition;
import io.liverecord.internal.load.SlowQueries;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.subscription.SessionReport;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Request;
import io.liverecord.internal.sync.Window;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The inspector's HTML. Markup is only ever a format string here, and every argument is escaped. */
final class InspectorPage {
    /** @param viewer empty for an anonymous one */
    record Question(String viewer, List<String> roles, String model, String id) {}

    private static final int MOST_SUBSCRIPTIONS = 20;
    private static final int LONGEST_FILTER = 300;
    private static final String HEAD = """
            <!doctype html><html lang="en"><meta charset="utf-8"><title>LiveRecord inspector</title>
            <meta name="viewport" content="width=device-width"><style>
            :root{color-scheme:light dark}body{font:15px/1.5 system-ui,sans-serif;max-width:64rem;margin:2rem auto;padding:0 1rem}
            dl,form{display:flex;flex-wrap:wrap;gap:.75rem 2rem;align-items:end}dt{opacity:.7}dd{margin:0;font-size:1.3rem}
            table{border-collapse:collapse;width:100%}td,th{text-align:left;vertical-align:top;padding:.4rem;border-top:1px solid #8884}
            code{display:block;overflow-wrap:anywhere}input,select,button{font:inherit}
            </style><h1>LiveRecord inspector</h1>
            """;

    private final StringBuilder out = new StringBuilder(HEAD);

    InspectorPage status(Condition condition, MetricsMXBean metrics) {
        add("<dl>");
        figure("Database", condition.database() ? "up" : "down");
        figure("Dispatcher", condition.dispatcher() ? "running" : "stopped");
        figure("Behind", Objects.requireNonNullElse(condition.stall(), "no"));
        figure("Lag", metrics.getLagMillis() + " ms");
        figure("Sockets", metrics.getSockets());
        figure("Subscriptions", metrics.getSubscriptions());
        figure("Loads", metrics.getLoads());
        figure("Queued", metrics.getQueuedBytes() + " B");
        figure("Drops", metrics.getDrops());
        figure("Refusals", metrics.getRefusals());
        return add("</dl>");
    }

    InspectorPage form(Question question, Catalog catalog) {
        add("<h2>What can this viewer see of this record?</h2><form>");
        add(
                "<label>Viewer<br><input name=\"viewer\" placeholder=\"anonymous\" value=\"%s\"></label><div>",
                question.viewer());
        for (String role : new TreeSet<>(catalog.declaredRoles())) {
            String checked = question.roles().contains(role) ? " checked" : "";
            add("<label><input type=\"checkbox\" name=\"role\" value=\"%s\"%s> %s</label> ", role, checked, role);
        }
        add("</div><label>Model<br><select name=\"model\">");
        catalog.models().all().stream()
                .filter(Model::isLive)
                .map(Model::name)
                .sorted()
                .forEach(name -> add("<option%s>%s</option>", name.equals(question.model()) ? " selected" : "", name));
        add(
                "</select></label><label>Id<br><input name=\"id\" size=\"12\" required value=\"%s\"></label>",
                question.id());
        return add("<button>Explain</button></form>");
    }

    InspectorPage findings(List<String> findings) {
        add("<ul>");
        findings.forEach(finding -> add("<li>%s</li>", finding));
        return add("</ul>");
    }

    InspectorPage slowQueries(List<SlowQueries.Entry> queries) {
        add("<h2>Slowest queries on this node</h2>");
        if (queries.isEmpty()) {
            return add("<p>No query has been slow.");
        }
        add("<table><tr><th>Query<th>Longest time<th>Rows read<th>Slow loads<th>Index that would serve it");
        for (SlowQueries.Entry query : queries) {
            add(
                    "<tr><td><code>%s</code><td>%s ms%s<td>%s<td>%s<td><code>%s</code>",
                    query.shape(),
                    query.time().toMillis(),
                    query.timedOut() ? ", stopped" : "",
                    query.rowsRead(),
                    query.loads(),
                    query.index().isEmpty() ? "None but the primary key" : query.index());
        }
        return add("</table>");
    }

    InspectorPage sessions(List<SessionReport> sessions, int total) {
        add("<h2>Clients on this node (%s of %s)</h2>", sessions.size(), Math.max(total, sessions.size()));
        add("<table><tr><th>Viewer<th>State<th>Records<th>Subscriptions");
        for (SessionReport session : sessions) {
            String state = session.suspended() ? "catching up" : "live";
            add("<tr><td>%s<td>%s<td>%s<td>", session.viewer(), state, session.records());
            session.subscriptions().stream()
                    .limit(MOST_SUBSCRIPTIONS)
                    .forEach(served -> add("<code>%s</code>", describe(served)));
            if (session.subscriptions().size() > MOST_SUBSCRIPTIONS) {
                add("and %s more", session.subscriptions().size() - MOST_SUBSCRIPTIONS);
            }
        }
        return add("</table>");
    }

    String html() {
        return out.toString();
    }

    private static String describe(SessionReport.Served served) {
        Request request = served.request();
        String where = request.whereText();
        int limit = request.window().limit();
        return request.model().name() + "." + request.kind().name().toLowerCase(Locale.ROOT) + " where "
                + (where.length() > LONGEST_FILTER ? where.substring(0, LONGEST_FILTER) + "..." : where)
                + (limit == Window.NO_LIMIT ? "" : " limit " + limit)
                + (request.kind() == Request.Kind.QUERY ? describe(served.count()) : "");
    }

    private static String describe(Op.@Nullable Count count) {
        return count == null ? ", not counted" : ", count " + (count.isExact() ? "" : "at least ") + count.count();
    }

    private void figure(String name, Object value) {
        add("<div><dt>%s<dd>%s</div>", name, value);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency.
    private InspectorPage add(String markup, Object... texts) {
        out.append(markup.formatted(
                Arrays.stream(texts).map(text -> Text.html(text.toString())).toArray()));
        return this;
    }
}
