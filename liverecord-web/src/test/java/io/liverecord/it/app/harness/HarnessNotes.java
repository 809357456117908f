package io.liverecord.it.app.harness;

import jakarta.enterprise.context.RequestScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;

@RequestScoped
@Path("harness-notes")
public class HarnessNotes {
    @PersistenceContext
    private EntityManager entities;

    @POST
    @Path("{body}")
    @Transactional
    public void create(@PathParam("body") String body, @QueryParam("fail") boolean fail) {
        entities.persist(new HarnessNote(body));
        entities.flush();
        if (fail) {
            throw new BadRequestException();
        }
    }
}
