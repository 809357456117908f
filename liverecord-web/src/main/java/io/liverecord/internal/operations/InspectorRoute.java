package io.liverecord.internal.operations;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.dispatch.RunningEngine;
import io.liverecord.internal.health.Condition;
import io.liverecord.internal.http.Exchange;
import io.liverecord.internal.http.Route;
import io.liverecord.internal.inspect.Inspector;
import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.syncchannel.RequestReader;
import io.liverecord.internal.viewer.Caller;
import io.liverecord.internal.viewer.CurrentTenant;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Serves the inspector to the one role that a setting names. */
@ApplicationScoped
public class InspectorRoute implements Route {
    @Inject
    private Deployment deployment;

    @Inject
    private RunningEngine engine;

    @Inject
    private LogStore store;

    @Inject
    private Metrics metrics;

    @Inject
    private CurrentTenant tenant;

    @Override
    public String name() {
        return "inspector";
    }

    @Override
    public void serve(Exchange exchange) throws IOException {
        String role = deployment.settings().text(Setting.INSPECTOR_ROLE);
        if (role.isEmpty()) {
            throw new Refusal(
                    Refusal.Code.NOT_FOUND,
                    "The inspector is off. Name a role in " + Setting.INSPECTOR_ROLE.key() + ".");
        }
        if (!exchange.viewer().hasRole(role)) {
            throw Refusal.forbidden("Sign in with the role that " + Setting.INSPECTOR_ROLE.key() + " names.");
        }
        exchange.method("GET");
        Inspector inspector = new Inspector(deployment.catalog(), engine.engine(), store);
        InspectorPage.Question question = new InspectorPage.Question(
                parameter(exchange, "viewer"),
                List.of(Objects.requireNonNullElse(exchange.request().getParameterValues("role"), new String[0])),
                parameter(exchange, "model"),
                parameter(exchange, "id"));
        String page = new InspectorPage()
                .status(Condition.of(engine.status(), engine.isAlive(), deployment.settings()), metrics)
                .form(question, deployment.catalog())
                .findings(
                        question.id().isEmpty()
                                ? List.of()
                                : answer(question, inspector, exchange.viewer().tenant()))
                .slowQueries(inspector.slowQueries())
                .sessions(inspector.sessions(tenant.ofCaller()), engine.status().sessions())
                .html();
        respond(exchange.response(), page);
    }

    private List<String> answer(InspectorPage.Question question, Inspector inspector, @Nullable String ofTenant) {
        try {
            for (String role : question.roles()) {
                if (!deployment.declaredRoles().contains(role)) {
                    throw Refusal.badRequest("The role " + Text.excerpt(role) + " was never declared.");
                }
            }
            Model model = new RequestReader(deployment.catalog()).model(question.model());
            String name = question.viewer().isEmpty() ? null : question.viewer();
            Caller viewer = new Caller(name, Set.copyOf(question.roles()), deployment.declaredRoles(), ofTenant);
            return inspector.explain(viewer, model.parseKey(question.id()));
        } catch (Refusal refusal) {
            return List.of(refusal.getMessage());
        }
    }

    private static String parameter(Exchange exchange, String name) {
        return Objects.requireNonNullElse(exchange.request().getParameter(name), "")
                .strip();
    }

    private static void respond(HttpServletResponse response, String page) throws IOException {
        response.setContentType("text/html;charset=UTF-8");
        response.setHeader("Cache-Control", "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader(
                "Content-Security-Policy",
                "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'");
        response.getOutputStream().write(page.getBytes(UTF_8));
    }
}
