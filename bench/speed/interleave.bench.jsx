import { play } from '../players/interleave';
import { timeWorkloads } from './time';

timeWorkloads('react-interleave', play);
