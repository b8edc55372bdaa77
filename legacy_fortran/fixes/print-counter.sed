# Wrap the counter once the march has started.
2448a\      IF(IPS.GT.0)IP=MOD(IP-1,IPS)+1
