package io.liverecord.it.app.sync;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BadRequestException;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;

@ApplicationScoped
@Transactional
@Path("purses")
public class Purses {
    @PersistenceContext
    private EntityManager manager;

    @POST
    @Path("{drawer}/{id}")
    public void put(
            @PathParam("drawer") String drawer, @PathParam("id") String id, @QueryParam("keeper") String keeper) {
        Purse purse = manager.find(Purse.class, id);
        if (purse == null) {
            manager.persist(new Purse(id, drawer, keeper));
        } else {
            purse.setKeeper(keeper);
        }
    }

    /** Locks in the order given, so callers name the lower id first. */
    @POST
    @Path("move/{from}/{to}")
    public void move(@PathParam("from") String from, @PathParam("to") String to, @QueryParam("fail") boolean fail) {
        manager.find(Purse.class, from, LockModeType.PESSIMISTIC_WRITE).add(-1);
        manager.find(Purse.class, to, LockModeType.PESSIMISTIC_WRITE).add(1);
        manager.flush();
        if (fail) {
            throw new BadRequestException();
        }
    }

    @DELETE
    @Path("{id}")
    public void delete(@PathParam("id") String id) {
        manager.remove(manager.find(Purse.class, id));
    }

    @POST
    @Path("keys/{holder}/{drawer}")
    public void giveKey(@PathParam("holder") String holder, @PathParam("drawer") String drawer) {
        manager.persist(new DrawerKey(holder, drawer));
    }

    @DELETE
    @Path("keys/{holder}")
    public void takeKey(@PathParam("holder") String holder) {
        manager.remove(manager.find(DrawerKey.class, holder));
    }
}
