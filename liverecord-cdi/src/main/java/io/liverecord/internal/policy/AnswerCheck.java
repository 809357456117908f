package io.liverecord.internal.policy;

import io.liverecord.Viewer;
import io.liverecord.internal.Mistakes;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.viewer.Caller;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Asks each policy what made-up viewers may query and set, so that a misspelt name fails the deployment. */
public final class AnswerCheck {
    private static final System.Logger LOG = System.getLogger(AnswerCheck.class.getName());
    private static final String NAME = "liverecord-deployment-check";

    private AnswerCheck() {}

    public static void run(Policies policies, Set<String> roles) {
        List<Caller> viewers = new ArrayList<>();
        viewers.add(new Caller(null, Set.of(), roles));
        viewers.add(new Caller(NAME, Set.of(), roles));
        roles.forEach(role -> viewers.add(new Caller(NAME, Set.of(role), roles)));
        if (policies.models().tenants().exist()) {
            // A viewer who has no tenant may set nothing, so the policy would not be asked.
            viewers.replaceAll(viewer -> viewer.inTenant(NAME));
        }
        Mistakes mistakes = new Mistakes();
        for (Model model : policies.models().all()) {
            for (Viewer viewer : viewers) {
                try {
                    policies.queryable(model, viewer);
                    policies.settable(model, viewer);
                } catch (Mistakes.Found unknownName) {
                    mistakes.add(String.valueOf(unknownName.getMessage()));
                } catch (RuntimeException unanswered) {
                    // A policy may well look its viewer up, and ours do not exist.
                    LOG.log(Level.DEBUG, "The policy of {0} cannot be checked at deployment", model);
                }
            }
        }
        mistakes.throwIfAny();
    }
}
