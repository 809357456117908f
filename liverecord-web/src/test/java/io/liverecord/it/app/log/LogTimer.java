package io.liverecord.it.app.log;

import jakarta.annotation.Resource;
import jakarta.ejb.Stateless;
import jakarta.ejb.Timeout;
import jakarta.ejb.Timer;
import jakarta.ejb.TimerConfig;
import jakarta.ejb.TimerService;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;

/** Writes with no caller, as a scheduled job does. */
@Stateless
public class LogTimer {
    @PersistenceContext(unitName = "test")
    private EntityManager entities;

    @Resource
    private TimerService timers;

    public void updateSoon(long id) {
        timers.createSingleActionTimer(1, new TimerConfig(id, false));
    }

    @Timeout
    void update(Timer timer) {
        entities.find(LogItem.class, timer.getInfo()).addStock(1);
    }
}
