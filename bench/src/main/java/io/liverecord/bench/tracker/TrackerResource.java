package io.liverecord.bench.tracker;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.ForbiddenException;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.SecurityContext;
import java.security.Principal;
import java.util.List;

@ApplicationScoped
@Path("")
@Produces(MediaType.APPLICATION_JSON)
public class TrackerResource {
    @Inject
    private Tracker tracker;

    /** The launcher waits for this to answer. */
    @GET
    @Path("session")
    public String ready() {
        return "{}";
    }

    /** The plain listing that a live page is compared with. */
    @GET
    @Path("issues")
    public List<ListedIssue> page(@Context SecurityContext security) {
        Principal caller = security.getUserPrincipal();
        if (caller == null) {
            throw new ForbiddenException("Sign in to list your issues.");
        }
        return tracker.page(caller.getName());
    }

    @PATCH
    @Path("issues/{id}")
    public void changeIssue(@PathParam("id") long id, JsonObject body) {
        tracker.changeIssue(id, body.getBoolean("open"), body.getInt("modified"));
    }

    @PATCH
    @Path("projects/{id}")
    public void renameProject(@PathParam("id") long id, JsonObject body) {
        tracker.renameProject(id, body.getString("name"));
    }

    @PUT
    @Path("memberships/{id}")
    public void join(@PathParam("id") long id, JsonObject body) {
        tracker.join(id, body.getInt("project"), body.getString("person"));
    }

    @DELETE
    @Path("memberships/{id}")
    public void leave(@PathParam("id") long id) {
        tracker.leave(id);
    }
}
