package io.liverecord.it.app.transport;

import io.liverecord.LiveRecordPublisher;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonArray;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;

@RequestScoped
@Path("announce")
@Transactional
public class Announcements {
    @PersistenceContext
    private EntityManager entities;

    @Inject
    private LiveRecordPublisher publisher;

    @POST
    @Path("rooms/{id}")
    public void createRoom(@PathParam("id") String id) {
        entities.persist(new Room(id));
    }

    @POST
    @Path("streams/{name}")
    public void broadcast(@PathParam("name") String name, @QueryParam("fail") boolean fail, JsonArray messages) {
        messages.forEach(message -> publisher.broadcast(name, message));
        if (fail) {
            throw new BadRequestException();
        }
    }

    /** Also broadcasts, under the viewer's name, what they must no longer get. */
    @POST
    @Path("{signal: reauthorize|disconnect}/{viewer}")
    public void revoke(@PathParam("signal") String signal, @PathParam("viewer") String viewer) {
        publisher.broadcast(viewer, "too late");
        if (signal.equals("reauthorize")) {
            publisher.reauthorize(viewer);
        } else {
            publisher.disconnect(viewer);
        }
    }
}
